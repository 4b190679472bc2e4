package io.jbinder.aidl.types;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Struct;
import com.google.protobuf.Value;
import io.jbinder.aidl.support.Jvm;
import io.jbinder.aidl.support.TwoProcesses;
import io.jbinder.engine.Driver;
import io.jbinder.parcel.RemoteException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.MonthDay;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Currency;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Values arrive as they were sent, in this JVM and in another. */
class RoundTripTest {
    @Test
    void embedded() throws RemoteException {
        try (TwoProcesses processes = new TwoProcesses()) {
            checkAll(CatalogStub.asInterface(processes.serve(CatalogStub.asBinder(new Echo()))));
        }
    }

    @Test
    void betweenJvms(@TempDir Path world) throws Exception {
        try (Jvm server = new Jvm(world, Echo.class, world.toString());
                Driver driver = Driver.at(world)) {
            server.awaitLine("serving");
            checkAll(CatalogStub.asInterface(driver.open().getContextObject()));
        }
    }

    private static void checkAll(Catalog catalog) {
        checkAmounts(catalog);
        checkTimes(catalog);
        checkBytes(catalog);
        checkGroups(catalog);
        checkClasses(catalog);
        checkAdapters(catalog);
        checkOneway(catalog);
    }

    private static void checkAmounts(Catalog catalog) {
        BigInteger largest = BigInteger.ONE.shiftLeft(65_536 * 8 - 1).negate();
        for (Catalog.Amounts value : List.of(
                new Catalog.Amounts(null, null, null, null, null),
                new Catalog.Amounts(new BigDecimal(largest, -131_072), largest, null, null, URI.create("")),
                new Catalog.Amounts(new BigDecimal("0E-131072"), BigInteger.ZERO, null, null, null),
                new Catalog.Amounts(
                        new BigDecimal("-19.90"),
                        BigInteger.valueOf(128),
                        new UUID(-1, 2),
                        Currency.getInstance("JPY"),
                        URI.create("urn:caf\u00e9:a%20b#c")))) {
            assertThat(catalog.amounts(value)).isEqualTo(value);
        }
        assertThat(catalog.wasInPlace()).isTrue();
        assertThat(catalog.later(new BigDecimal("1.50")).join()).isEqualTo(new BigDecimal("1.50"));
    }

    private static void checkTimes(Catalog catalog) {
        ZonedDateTime twice = LocalDateTime.of(2024, 10, 27, 2, 30, 1, 2).atZone(ZoneId.of("Europe/Berlin"));
        for (ZonedDateTime at : List.of(
                twice,
                twice.withLaterOffsetAtOverlap(),
                LocalDateTime.MIN.atZone(ZoneOffset.MAX),
                LocalDateTime.MAX.atZone(ZoneId.of("UTC-01:02:03")))) {
            Catalog.Times value = new Catalog.Times(
                    at.toInstant(),
                    Duration.between(at.toInstant(), Instant.EPOCH),
                    Period.of(at.getYear(), -14, 400),
                    at.toLocalDate(),
                    at.toLocalTime(),
                    at.toLocalDateTime(),
                    at.toOffsetDateTime().toOffsetTime(),
                    at.toOffsetDateTime(),
                    at,
                    at.getZone(),
                    at.getOffset(),
                    Year.from(at),
                    YearMonth.from(at),
                    MonthDay.from(at),
                    at.getDayOfWeek());
            assertThat(catalog.times(value)).isEqualTo(value);
            assertThat(catalog.wasInPlace()).isTrue();
        }
    }

    private static void checkBytes(Catalog catalog) {
        ByteBuffer direct = ByteBuffer.allocateDirect(12).order(ByteOrder.LITTLE_ENDIAN);
        direct.putInt(1).putInt(2).putInt(3).position(4).limit(8);
        ByteBuffer copy = catalog.buffer(direct);
        assertThat(List.of(copy.capacity(), copy.getInt(), direct.position())).containsExactly(4, 2, 4);
        ByteBuffer large = ByteBuffer.allocate(100_000).put(99_999, (byte) 7).asReadOnlyBuffer();
        assertThat(catalog.buffer(large)).isEqualTo(large);

        Struct message = Struct.newBuilder()
                .putFields("price", Value.newBuilder().setNumberValue(1.5).build())
                .build();
        assertThat(catalog.message(message)).isEqualTo(message);
        assertThat(catalog.message(Struct.getDefaultInstance())).isEqualTo(Struct.getDefaultInstance());
        assertThat(catalog.message(null)).isNull();
        assertThat(catalog.bytes(message.toByteString())).isEqualTo(message.toByteString());
    }

    private static void checkGroups(Catalog catalog) {
        Classes.Card card = new Classes.Card();
        card.expiry = YearMonth.of(2031, 2);
        Catalog.Groups value = new Catalog.Groups(
                Set.of(new UUID(1, 2)),
                Arrays.asList(card, null, new Classes.Cash()),
                Map.of("a", Set.of(Instant.MAX)),
                Optional.of(3),
                new Catalog.Box<>(Year.of(1999)),
                new ArrayList<>(List.of("b")),
                new HashMap<>(Map.of("c", new HashSet<>(Set.of(4L)))));
        Catalog.Groups copy = catalog.groups(value);
        assertSameState(copy, value);
        assertThat(copy.payments().get(2)).isInstanceOf(Classes.Cash.class);
    }

    private static void checkClasses(Catalog catalog) {
        Classes.Customer customer = new Classes.Customer().setActive(true);
        customer.setKey(7L);
        customer.setRich(true);
        customer.setNickname("Ann");
        Classes.Page<Classes.Customer> page = new Classes.Page<>(customer);
        page.next = new Classes.Page<>(new Classes.Customer());
        Classes.Order order = new Classes.Order(List.of(page), new UUID(3, 4), true);
        assertSameState(catalog.order(order), order);

        assertSameState(catalog.point(new Classes.Point(1L << 40, 2)), new Classes.Point(1L << 40, 2));
        assertThat(catalog.wasInPlace()).isTrue();
        assertSameState(catalog.size(size()), size());
        assertThat(catalog.wasInPlace()).isTrue();
        assertThat(catalog.size(null)).isNull();
    }

    private static void checkAdapters(Catalog catalog) {
        Catalog.Adapted copy = catalog.adapted(new Catalog.Adapted(
                Path.of("a", "b"),
                new ArrayDeque<>(List.of(new ArrayDeque<>(List.of(Path.of("c"))))),
                new Catalog.Celsius[] {Catalog.Celsius.fromWire(-4.5), null}));
        assertThat(copy.path() + " " + copy.queues()).isEqualTo(Path.of("a", "b") + " [[c]]");
        assertThat(Catalog.Celsius.toWire(copy.readings()[0])).isEqualTo(-4.5);
        assertThat(copy.readings()[1]).isNull();
    }

    private static void checkOneway(Catalog catalog) {
        catalog.post(new UUID(0, 1), Instant.ofEpochSecond(-1, 5), new Classes.Point(2, 1));
        assertThat(catalog.posted())
                .isEqualTo("00000000-0000-0000-0000-000000000001 1969-12-31T23:59:59.000000005Z 1 2");
        assertThat(catalog.wasInPlace()).isTrue();
        catalog.postSize(size());
        assertThat(catalog.posted()).isEqualTo("3x4");
    }

    private static Classes.Size size() {
        Classes.Size size = new Classes.Size();
        size.width = 3;
        size.height = 4;
        return size;
    }

    private static void assertSameState(Object actual, Object expected) {
        assertThat(actual).usingRecursiveComparison().ignoringCollectionOrder().isEqualTo(expected);
    }
}
