package io.jbinder.aidl.types;

import com.google.protobuf.ByteString;
import com.google.protobuf.Struct;
import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.Oneway;
import io.jbinder.engine.TypeAdapters;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Currency;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;

@BinderInterface(descriptor = "catalog")
@TypeAdapters({Catalog.Paths.class, Catalog.Queues.class})
interface Catalog {
    record Amounts(BigDecimal decimal, BigInteger integer, UUID id, Currency currency, URI uri) {}

    record Times(
            Instant instant,
            Duration duration,
            Period period,
            LocalDate date,
            LocalTime time,
            LocalDateTime dateTime,
            OffsetTime offsetTime,
            OffsetDateTime offsetDateTime,
            ZonedDateTime zoned,
            ZoneId zone,
            ZoneOffset offset,
            Year year,
            YearMonth yearMonth,
            MonthDay monthDay,
            DayOfWeek weekday) {}

    record Box<T>(T content) {}

    record Groups(
            Collection<UUID> collection,
            List<? extends Classes.Payment> payments,
            Map<String, ? extends Set<? extends Instant>> nested,
            Optional<? extends Integer> optional,
            Box<? extends Year> box,
            ArrayList<String> arrayList,
            HashMap<String, HashSet<Long>> hashMap) {}

    record Adapted(Path path, ArrayDeque<ArrayDeque<Path>> queues, Celsius[] readings) {}

    final class Paths {
        static String toWire(Path path) throws IOException {
            if (path.isAbsolute()) {
                throw new IOException("absolute");
            }
            return path.toString();
        }

        static Path fromWire(String text) {
            return Path.of(text);
        }
    }

    final class Queues {
        static <T> List<T> toWire(ArrayDeque<T> queue) {
            return List.copyOf(queue);
        }

        static <E> ArrayDeque<E> fromWire(Collection<? extends E> items) {
            return new ArrayDeque<>(items);
        }
    }

    /** Its own adapter. */
    @TypeAdapters(Celsius.class)
    final class Celsius {
        private final double degrees;

        private Celsius(double degrees) {
            this.degrees = degrees;
        }

        static double toWire(Celsius value) {
            return value.degrees;
        }

        static Celsius fromWire(double degrees) {
            return new Celsius(degrees);
        }
    }

    Amounts amounts(Amounts value);

    Times times(Times value);

    Groups groups(Groups value);

    Adapted adapted(Adapted value);

    ByteBuffer buffer(ByteBuffer value);

    Struct message(Struct value);

    ByteString bytes(ByteString value);

    Classes.Order order(Classes.Order value);

    Classes.Page<String> page(Classes.Page<String> value);

    Classes.Point point(Classes.Point value);

    Classes.Size size(Classes.Size value);

    CompletableFuture<? extends BigDecimal> later(BigDecimal value);

    @Oneway
    void post(UUID id, Instant at, Classes.Point point);

    @Oneway
    void postSize(Classes.Size size);

    /** Waits for the arguments of the next oneway call. */
    String posted();

    /** Whether the previous call was read in its slot. */
    boolean wasInPlace();
}
