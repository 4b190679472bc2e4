package io.jbinder.aidl.types;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Timestamp;
import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderInterface;
import io.jbinder.parcel.Parcel;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** The changes to classes, collections and messages that the manual calls safe. */
class ChangedTypesTest {
    @BinderInterface(descriptor = "accounts")
    interface Old {
        record Account(String name, List<String> tags, Duration limit) {}

        Account echo(Account account);
    }

    @BinderInterface(descriptor = "accounts")
    interface New {
        class Account {
            String owner;
            Collection<? extends String> tags;
            Duration limit;
            BigDecimal balance = BigDecimal.TEN;
        }

        Account echo(Account account);
    }

    @BinderInterface(descriptor = "messages")
    interface OldMessage {
        com.google.protobuf.Empty echo(com.google.protobuf.Empty message);
    }

    @BinderInterface(descriptor = "messages")
    interface NewMessage {
        Timestamp echo(Timestamp message);
    }

    @BinderInterface(descriptor = "pinned")
    interface Pinned {
        void take(BigDecimal price, UUID id, Instant at, ZonedDateTime when);
    }

    @Test
    void aRecordMayBecomeAClassAndGrow() {
        New.Account account = new New.Account();
        account.owner = "Ann";
        account.tags = Set.of("gold");
        account.limit = Duration.ofDays(1);
        account.balance = BigDecimal.ONE;

        New.Account back = ChangedTypesTest_NewStub.asInterface(ChangedTypesTest_OldStub.asBinder(old -> old))
                .echo(account);

        assertThat(List.of(back.owner, back.tags, back.limit, back.balance))
                .containsExactly("Ann", List.of("gold"), Duration.ofDays(1), BigDecimal.TEN);
    }

    @Test
    void aMessageKeepsTheFieldsThatAnOldPeerDoesNotKnow() {
        Timestamp message = Timestamp.newBuilder().setSeconds(5).build();
        NewMessage proxy =
                ChangedTypesTest_NewMessageStub.asInterface(ChangedTypesTest_OldMessageStub.asBinder(old -> old));
        assertThat(proxy.echo(message)).isEqualTo(message);
    }

    @Test
    void theBytesOfValuesStayAsTheyAre() {
        StringBuilder sent = new StringBuilder();
        Pinned pinned = ChangedTypesTest_PinnedStub.asInterface(new Binder() {
            @Override
            protected boolean onTransact(int code, Parcel data, Parcel reply, int flags) {
                data.enforceInterface("pinned");
                while (data.dataAvail() > 0) {
                    sent.append(data.readInt()).append(' ');
                }
                reply.writeNoException();
                return true;
            }
        });
        pinned.take(
                new BigDecimal("0.25"),
                new UUID(3, 4),
                Instant.ofEpochSecond(5, 6),
                ZonedDateTime.of(1970, 1, 8, 0, 0, 0, 8, ZoneOffset.UTC));
        assertThat(sent).hasToString("1 1 25 2 " + "1 3 0 4 0 " + "1 5 0 6 " + "1 7 0 8 0 0 1 90 ");
    }
}
