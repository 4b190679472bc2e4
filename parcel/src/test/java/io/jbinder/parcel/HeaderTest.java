package io.jbinder.parcel;

import static io.jbinder.parcel.Fixtures.fromHex;
import static io.jbinder.parcel.Fixtures.hex;
import static io.jbinder.parcel.Fixtures.written;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.parcel.internal.codec.ExceptionCodec;
import io.jbinder.parcel.internal.codec.WorkSource;
import io.jbinder.parcel.internal.text.Printable;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Interface tokens and exceptions. */
class HeaderTest {
    @Test
    void anyOtherDescriptorIsRefused() {
        for (String other : List.of("demo.IEchO", "Demo.IEcho", "demo.IEch", "demo.IEcho2", "", "\u001b[2J")) {
            try (Parcel parcel = written(out -> out.writeInterfaceToken(other))) {
                assertThatThrownBy(() -> parcel.enforceInterface("demo.IEcho"))
                        .isInstanceOf(SecurityException.class)
                        .hasMessageContaining("demo.IEcho")
                        .hasMessageNotContaining("\u001b");
            }
        }
        try (Parcel vendor = fromHex("00000080 ffffffff 52444e56 01000000 74000000")) {
            assertThatThrownBy(() -> vendor.enforceInterface("t")).isInstanceOf(SecurityException.class);
        }
    }

    @Test
    void workSourceTravelsOneHop() {
        long token = WorkSource.set(1234);
        try (Parcel request = written(out -> out.writeInterfaceToken("t"))) {
            long outer = WorkSource.swap(WorkSource.UNSET);
            assertThat(WorkSource.uid()).isEqualTo(-1);
            request.enforceInterface("t");
            assertThat(WorkSource.uid()).isEqualTo(1234);
            assertThat(hex(out -> out.writeInterfaceToken("t"))).startsWith("00000080ffffffff");
            WorkSource.swap(outer);
            assertThat(hex(out -> out.writeInterfaceToken("t"))).startsWith("00000080d2040000");
        } finally {
            WorkSource.restore(token);
        }
        assertThat(WorkSource.uid()).isEqualTo(-1);
    }

    @Test
    void supportedExceptionsKeepTypeAndMessage() {
        for (Exception thrown : List.of(
                new SecurityException("m"),
                new BadParcelableException("m"),
                new IllegalArgumentException("m"),
                new NullPointerException("m"),
                new IllegalStateException("m"),
                new UnsupportedOperationException("m"),
                new ServiceSpecificException(42, "m"))) {
            assertThat(ExceptionCodec.isSupported(thrown)).isTrue();
            try (Parcel reply = written(out -> out.writeException(thrown))) {
                assertThatThrownBy(reply::readException).hasSameClassAs(thrown).hasToString(thrown.toString());
                reply.enforceNoDataAvail();
            }
        }
    }

    @Test
    void otherExceptionsAreThrownAtTheWriter() {
        IOException checked = new IOException();
        assertThat(ExceptionCodec.isSupported(checked)).isFalse();
        assertThatThrownBy(() -> hex(out -> out.writeException(checked))).hasCause(checked);
    }

    @Test
    void androidsExtrasAreUnderstood() {
        try (Parcel reply = fromHex("80ffffff 08000000 aaaaaaaa 05000000")) {
            reply.readException();
            assertThat(reply.readInt()).isEqualTo(5);
        }
        try (Parcel reply = fromHex("fbffffff ffffffff 0c000000 01000000 78000000")) {
            assertThatThrownBy(reply::readException)
                    .isInstanceOf(IllegalStateException.class)
                    .hasRootCauseMessage("Remote stack trace: x");
        }
        try (Parcel reply = fromHex("9cffffff ffffffff 00000000")) {
            assertThatThrownBy(reply::readException).hasMessageContaining("Unknown exception code -100");
        }
    }

    @Test
    void leftoverBytesAreRefused() {
        try (Parcel parcel = fromHex("01000000")) {
            assertThatThrownBy(parcel::enforceNoDataAvail)
                    .isInstanceOf(BadParcelableException.class)
                    .hasMessageContaining("4 bytes");
        }
    }

    @Test
    void printableEscapesAndCaps() {
        assertThat(Printable.of("a\n\u001b\u202eé😀")).isEqualTo("a\\n\\u001b\\u202eé😀");
        assertThat(Printable.of("x".repeat(1000))).isEqualTo("x".repeat(512) + "... (488 more characters)");
    }
}
