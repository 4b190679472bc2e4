package io.jbinder.aidl.types;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.Struct;
import io.jbinder.aidl.support.TwoProcesses;
import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.TypeAdapters;
import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZonedDateTime;
import java.util.HexFormat;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What cannot cross whole is refused by its sender, and what is malformed by its receiver. */
class BadValuesTest {
    @BinderInterface(descriptor = "sink")
    @TypeAdapters(Catalog.Paths.class)
    interface Sink {
        sealed interface Any {}

        record Decimal(BigDecimal value) implements Any {}

        record Whole(BigInteger value) implements Any {}

        record Moment(Instant value) implements Any {}

        record Day(LocalDate value) implements Any {}

        record Zoned(ZonedDateTime value) implements Any {}

        record Link(URI value) implements Any {}

        record Buffer(ByteBuffer value) implements Any {}

        record Message(Struct value) implements Any {}

        record Place(Path value) implements Any {}

        record Pages(Classes.Page<String> value) implements Any {}

        void take(Any any);
    }

    @AutoClose
    private final TwoProcesses processes = new TwoProcesses();

    /** Each word is an int, a long with L, bytes in hex with x, a number of zero bytes with *, or text. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Decimal | x01 131073           | has a scale outside
            Decimal | x01 -2147483648      | has a scale outside
            Decimal | *65537 0             | takes more than 65,536 bytes
            Decimal | -1 0                 | malformed java.math.BigDecimal
            Whole   | *65537               | takes more than 65,536 bytes
            Whole   | *0                   | malformed java.math.BigInteger
            Whole   | 2147483647           | 2147483647
            Moment  | 0L 1000000000        | has nanoseconds outside
            Moment  | 9223372036854775807L 0 | malformed java.time.Instant
            Day     | 9223372036854775807L | malformed java.time.LocalDate
            Zoned   | 0L -1L 0 UTC         | malformed java.time.ZonedDateTime
            Zoned   | 0L 0L 99999 UTC      | malformed java.time.ZonedDateTime
            Zoned   | 0L 0L 0 Mars/Olympus | malformed java.time.ZonedDateTime
            Link    | a^b                  | malformed java.net.URI
            Buffer  | -1 1                 | malformed java.nio.ByteBuffer
            Message | x0aff                | malformed com.google.protobuf.Struct
            Place   | -1                   | malformed java.nio.file.Path
            """)
    void aMalformedValueIsRefused(String kind, String words, String message) throws RemoteException {
        assertRefused(kind, message, data -> {
            data.writeInt(1);
            Stream.of(words.split(" ")).forEach(word -> write(data, word));
        });
    }

    @Test
    void aPeerCannotNestWithoutEnd() throws RemoteException {
        assertRefused("Pages", "nested more than 512 deep", data -> {
            for (int left = 20_000; left > 0; left--) {
                data.writeInt(1);
                data.writeInt(left * 12 - 4);
                data.writeString(null);
            }
        });
    }

    @Test
    void theSenderRefusesWhatWouldNotArriveWhole() throws RemoteException {
        Catalog catalog = CatalogStub.asInterface(processes.serve(CatalogStub.asBinder(new Echo())));
        Classes.Page<String> loop = new Classes.Page<>("again");
        loop.next = loop;

        assertBad(() -> catalog.page(loop), "or contains itself");
        assertBad(() -> catalog.size(new Classes.Cube()), "Classes$Cube would arrive as a mere");
        assertBad(() -> catalog.postSize(new Classes.Cube()), "Classes$Cube would arrive as a mere");
        assertBad(
                () -> catalog.amounts(new Catalog.Amounts(new BigDecimal("1E+999999999"), null, null, null, null)),
                "has a scale outside");
        assertThatThrownBy(
                        () -> catalog.adapted(new Catalog.Adapted(Path.of("a").toAbsolutePath(), null, null)))
                .isInstanceOf(BadParcelableException.class)
                .hasMessage("cannot write a java.nio.file.Path")
                .hasRootCauseMessage("absolute");
        assertThat(catalog.page(new Classes.Page<>("still works")).item()).isEqualTo("still works");
    }

    private void assertRefused(String kind, String message, Consumer<Parcel> value) throws RemoteException {
        IBinder sink = processes.serve(BadValuesTest_SinkStub.asBinder(any -> {}));
        Parcel data = Parcel.obtain();
        Parcel reply = Parcel.obtain();
        data.writeInterfaceToken("sink");
        data.writeString(kind);
        data.writeInt(1);
        int start = data.dataPosition();
        data.writeInt(0);
        value.accept(data);
        data.setDataPosition(start);
        data.writeInt(data.dataSize() - start);
        sink.transact(IBinder.FIRST_CALL_TRANSACTION, data, reply, 0);
        assertBad(reply::readException, message);
        reply.recycle();
        data.recycle();
    }

    private static void assertBad(Runnable call, String message) {
        assertThatThrownBy(call::run).isInstanceOf(BadParcelableException.class).hasMessageContaining(message);
    }

    private static void write(Parcel data, String word) {
        if (word.matches("-?\\d+")) {
            data.writeInt(Integer.parseInt(word));
        } else if (word.matches("-?\\d+L")) {
            data.writeLong(Long.parseLong(word.replace("L", "")));
        } else if (word.startsWith("x")) {
            data.writeByteArray(HexFormat.of().parseHex(word.substring(1)));
        } else if (word.startsWith("*")) {
            data.writeByteArray(new byte[Integer.parseInt(word.substring(1))]);
        } else {
            data.writeString(word);
        }
    }
}
