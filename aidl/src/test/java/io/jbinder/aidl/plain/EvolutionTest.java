package io.jbinder.aidl.plain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.aidl.sample.Versions;
import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.MethodId;
import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** The changes that the manual calls safe, between two releases of one interface. */
class EvolutionTest {
    @BinderInterface(descriptor = "pets")
    interface Old {
        enum Coat {
            BLACK,
            WHITE
        }

        sealed interface Pet {}

        record Cat(String name, Coat coat) implements Pet {}

        Pet groom(Pet pet);
    }

    @BinderInterface(descriptor = "pets")
    interface New {
        enum Fur {
            GINGER,
            WHITE,
            BLACK
        }

        sealed interface Animal {}

        record Bird() implements Animal {}

        record Cat(String called, Fur fur, int age, Optional<String> owner) implements Animal {}

        @MethodId(1)
        int count() throws RemoteException;

        @MethodId(0)
        Animal wash(Animal animal);

        @MethodId(2)
        CompletableFuture<Void> feed();
    }

    @BinderInterface(descriptor = "sample.IGrowing")
    interface LikeAidl {
        int first();
    }

    private final New newer = EvolutionTest_NewStub.asInterface(EvolutionTest_OldStub.asBinder(pet -> pet));

    @Test
    void renamedReorderedAndExtendedTypesStillMatch() {
        assertThat(newer.wash(new New.Cat("Tom", New.Fur.BLACK, 3, Optional.of("Ann"))))
                .isEqualTo(new New.Cat("Tom", New.Fur.BLACK, 0, Optional.empty()));
    }

    @Test
    void whatTheOldSideDoesNotKnowIsNamed() {
        assertThatThrownBy(newer::count)
                .isInstanceOf(RemoteException.class)
                .hasMessage("Method count is unimplemented.");
        assertThatThrownBy(newer.feed()::join).hasRootCauseMessage("Method feed is unimplemented.");
        assertThatThrownBy(() -> newer.wash(new New.Bird()))
                .isInstanceOf(BadParcelableException.class)
                .hasMessageEndingWith("Pet has no subtype Bird");
        assertThatThrownBy(() -> newer.wash(new New.Cat("", New.Fur.GINGER, 0, Optional.empty())))
                .isInstanceOf(BadParcelableException.class)
                .hasMessageEndingWith("Coat has no constant GINGER");
    }

    @Test
    void aJavaInterfaceCanServeAnAidlProxy() throws RemoteException {
        assertThat(Versions.IOld.Stub.asInterface(EvolutionTest_LikeAidlStub.asBinder(() -> 5))
                        .first())
                .isEqualTo(5);
    }

    @Test
    void theBytesOfARequestStayAsTheyAre() {
        StringBuilder sent = new StringBuilder();
        Old old = EvolutionTest_OldStub.asInterface(new Binder() {
            @Override
            protected boolean onTransact(int code, Parcel data, Parcel reply, int flags) {
                data.enforceInterface("pets");
                sent.append(code)
                        .append(' ')
                        .append(HexFormat.of().formatHex(data.marshall(), data.dataPosition(), data.dataSize()));
                reply.writeNoException();
                reply.writeString(null);
                return true;
            }
        });
        old.groom(new Old.Cat(null, Old.Coat.WHITE));
        assertThat(sent)
                .hasToString("1 030000004300610074000000" + "01000000" + "18000000" + "ffffffff"
                        + "05000000570048004900540045000000");
    }
}
