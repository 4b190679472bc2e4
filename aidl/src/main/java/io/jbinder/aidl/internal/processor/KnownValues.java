package io.jbinder.aidl.internal.processor;

import static io.jbinder.aidl.internal.model.Type.Builtin.STRING;
import static io.jbinder.aidl.internal.model.Type.Primitive.BOOLEAN;
import static io.jbinder.aidl.internal.model.Type.Primitive.BYTE;
import static io.jbinder.aidl.internal.model.Type.Primitive.INT;
import static io.jbinder.aidl.internal.model.Type.Primitive.LONG;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import io.jbinder.aidl.internal.model.Conversion;
import io.jbinder.aidl.internal.model.Conversion.Limit;
import io.jbinder.aidl.internal.model.Conversion.Part;
import io.jbinder.aidl.internal.model.Type;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;

/** The parts in which values of the JDK and of Protobuf travel. Peers of every release rely on them. */
final class KnownValues {
    /** Arithmetic on a number costs far more than its bytes: adding 1 to 1E+999999999 takes 400 MB. */
    private static final Limit LENGTH =
            new Limit("bytes != null && bytes.length > 65536", "takes more than 65,536 bytes");

    private static final Limit SCALE =
            new Limit("scale < -131072 || scale > 131072", "has a scale outside -131,072 to 131,072");
    private static final Limit NANOS =
            new Limit("nanos < 0 || nanos > 999999999", "has nanoseconds outside 0 to 999,999,999");

    private static final Type BYTES = new Type.ArrayOf(BYTE, List.of());
    private static final Part DAY = part("day", LONG, "toLocalDate().toEpochDay()");
    private static final Part TIME = part("time", LONG, "toLocalTime().toNanoOfDay()");
    private static final Part OFFSET = part("offset", INT, "getOffset().getTotalSeconds()");
    private static final Part NANO = part("nanos", INT, "getNano()");
    private static final Part MONTH = part("month", INT, "getMonthValue()");
    private static final CodeBlock THE_TIME = code("$T.ofNanoOfDay(time)", LocalTime.class);
    private static final CodeBlock THE_OFFSET = code("$T.ofTotalSeconds(offset)", ZoneOffset.class);
    private static final CodeBlock THE_DATE_TIME =
            code("$T.of($T.ofEpochDay(day), $L)", LocalDateTime.class, LocalDate.class, THE_TIME);

    private KnownValues() {}

    static Optional<Conversion> of(ClassName type) {
        return Optional.ofNullable(
                        switch (type.canonicalName()) {
                            case "java.math.BigInteger" ->
                                limited(
                                        code("new $T(bytes)", type),
                                        List.of(LENGTH),
                                        part("bytes", BYTES, "toByteArray()"));
                            case "java.math.BigDecimal" ->
                                limited(
                                        code("new $T(new $T(bytes), scale)", type, BigInteger.class),
                                        List.of(LENGTH, SCALE),
                                        part("bytes", BYTES, "unscaledValue().toByteArray()"),
                                        part("scale", INT, "scale()"));
                            case "java.util.UUID" ->
                                parts(
                                        code("new $T(high, low)", type),
                                        part("high", LONG, "getMostSignificantBits()"),
                                        part("low", LONG, "getLeastSignificantBits()"));
                            case "java.util.Currency" ->
                                parts(code("$T.getInstance(code)", type), part("code", STRING, "getCurrencyCode()"));
                            case "java.net.URI" ->
                                parts(code("new $T(text)", type), part("text", STRING, "toString()"));
                            case "java.nio.ByteBuffer" -> byteBuffer();
                            case "com.google.protobuf.ByteString" ->
                                parts(code("$T.copyFrom(bytes)", type), part("bytes", BYTES, "toByteArray()"));
                            default -> null;
                        })
                .or(() -> type.packageName().equals("java.time") ? time(type) : Optional.empty());
    }

    static Conversion protobufMessage(ClassName type) {
        return parts(code("$T.parseFrom(bytes)", type), part("bytes", BYTES, "toByteArray()"));
    }

    private static Optional<Conversion> time(ClassName type) {
        return Optional.ofNullable(
                switch (type.simpleName()) {
                    case "Instant" ->
                        limited(
                                code("$T.ofEpochSecond(seconds, nanos)", type),
                                List.of(NANOS),
                                part("seconds", LONG, "getEpochSecond()"),
                                NANO);
                    case "Duration" ->
                        limited(
                                code("$T.ofSeconds(seconds, nanos)", type),
                                List.of(NANOS),
                                part("seconds", LONG, "getSeconds()"),
                                NANO);
                    case "Period" ->
                        parts(
                                code("$T.of(years, months, days)", type),
                                part("years", INT, "getYears()"),
                                part("months", INT, "getMonths()"),
                                part("days", INT, "getDays()"));
                    case "LocalDate" -> parts(code("$T.ofEpochDay(day)", type), part("day", LONG, "toEpochDay()"));
                    case "LocalTime" -> parts(THE_TIME, part("time", LONG, "toNanoOfDay()"));
                    case "LocalDateTime" -> parts(THE_DATE_TIME, DAY, TIME);
                    case "OffsetTime" -> parts(code("$L.atOffset($L)", THE_TIME, THE_OFFSET), TIME, OFFSET);
                    case "OffsetDateTime" ->
                        parts(code("$L.atOffset($L)", THE_DATE_TIME, THE_OFFSET), DAY, TIME, OFFSET);
                    // With its offset, it stays the same instant where the two JDKs' rules for the zone differ.
                    case "ZonedDateTime" ->
                        parts(
                                code(
                                        "$T.ofInstant($L,$W$L, $T.of(zone))",
                                        type,
                                        THE_DATE_TIME,
                                        THE_OFFSET,
                                        ZoneId.class),
                                DAY,
                                TIME,
                                OFFSET,
                                part("zone", STRING, "getZone().getId()"));
                    case "ZoneId" -> parts(code("$T.of(zone)", type), part("zone", STRING, "getId()"));
                    case "ZoneOffset" -> parts(THE_OFFSET, part("offset", INT, "getTotalSeconds()"));
                    case "Year" -> parts(code("$T.of(year)", type), part("year", INT, "getValue()"));
                    case "YearMonth" -> parts(code("$T.of(year, month)", type), part("year", INT, "getYear()"), MONTH);
                    case "MonthDay" ->
                        parts(code("$T.of(month, day)", type), MONTH, part("day", INT, "getDayOfMonth()"));
                    default -> null;
                });
    }

    private static Conversion byteBuffer() {
        return parts(
                code(
                        "$1T.wrap(bytes).order(bigEndian ? $2T.BIG_ENDIAN : $2T.LITTLE_ENDIAN)",
                        ByteBuffer.class,
                        ByteOrder.class),
                new Part(
                        "bytes",
                        BYTES,
                        code("$T.allocate(value.remaining()).put(value.duplicate()).array()", ByteBuffer.class)),
                new Part("bigEndian", BOOLEAN, code("value.order() == $T.BIG_ENDIAN", ByteOrder.class)));
    }

    private static Conversion parts(CodeBlock creation, Part... parts) {
        return limited(creation, List.of(), parts);
    }

    private static Conversion limited(CodeBlock creation, List<Limit> limits, Part... parts) {
        List<Part> all = List.of(parts);
        return new Conversion(
                all, limits, creation, all.stream().allMatch(part -> part.type() instanceof Type.Primitive));
    }

    private static Part part(String name, Type type, String getter) {
        return new Part(name, type, code("value.$L", getter));
    }

    private static CodeBlock code(String format, Object... arguments) {
        return CodeBlock.of(format, arguments);
    }
}
