package io.jbinder.parcel;

import static io.jbinder.parcel.Fixtures.written;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.parcel.ParcelFileDescriptor.AutoCloseInputStream;
import io.jbinder.parcel.ParcelFileDescriptor.AutoCloseOutputStream;
import java.io.FileDescriptor;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(value = OS.LINUX, disabledReason = "Descriptors need Linux")
class ParcelFileDescriptorTest {
    private static ParcelFileDescriptor pass(ParcelFileDescriptor sent, int flags) {
        try (Parcel parcel = written(out -> out.writeTypedObject(sent, flags))) {
            assertThat(parcel.hasFileDescriptors()).isTrue();
            assertThat(parcel.hasFileDescriptors(0, 31)).isFalse();
            assertThat(parcel.dataSize()).isEqualTo(32);
            return parcel.readTypedObject(ParcelFileDescriptor.CREATOR);
        }
    }

    /** Returns only once every write end is closed. */
    private static byte[] drain(ParcelFileDescriptor readEnd) throws IOException {
        try (var in = new AutoCloseInputStream(readEnd)) {
            return in.readAllBytes();
        }
    }

    @Test
    void aReturnValueIsClosedAndSoIsTheParcelsDuplicate() throws IOException {
        ParcelFileDescriptor[] pipe = ParcelFileDescriptor.createPipe();
        ParcelFileDescriptor received = pass(pipe[1], Parcelable.PARCELABLE_WRITE_RETURN_VALUE);
        assertThatThrownBy(pipe[1]::getFd).isInstanceOf(IllegalStateException.class);
        String flags = Files.readAllLines(Path.of("/proc/self/fdinfo/" + received.getFd()))
                .get(1)
                .split("\\s+")[1];
        assertThat(Integer.parseInt(flags, 8) & 0x80000).as("close-on-exec").isNotZero();
        try (var out = new AutoCloseOutputStream(received)) {
            out.write(new byte[] {1, 2});
        }
        assertThat(drain(pipe[0])).containsExactly(1, 2);
        assertThat(pipe[0].getFileDescriptor().valid()).isFalse();
    }

    @Test
    void sharedMemoryIsMappedByBothSidesAndKeepsItsSize() throws IOException {
        try (var memory = ParcelFileDescriptor.createSharedMemory("test", 8192);
                var received = pass(memory, 0);
                FileChannel channel = received.openChannel()) {
            ByteBuffer theirs = received.map(FileChannel.MapMode.READ_ONLY);
            memory.map(FileChannel.MapMode.READ_WRITE).putInt(8188, 77);
            assertThat(theirs.getInt(8188)).isEqualTo(77);
            assertThat(received.getStatSize()).isEqualTo(8192);
            assertThatThrownBy(() -> channel.truncate(1)).isInstanceOf(IOException.class);
        }
    }

    @Test
    void filesOpenByMode(@TempDir Path directory) throws IOException {
        Path path = directory.resolve("file");
        assertThatThrownBy(() -> open(path, "r"))
                .isInstanceOf(FileNotFoundException.class)
                .hasMessageContaining(path.toString());
        for (String mode : List.of("w", "wt", "wa")) {
            try (var out = new AutoCloseOutputStream(open(path, mode))) {
                out.write(mode.getBytes(StandardCharsets.US_ASCII));
            }
        }
        assertThat(path).hasContent("wtwa");
        try (var file = open(path, "r");
                FileChannel channel = file.openChannel()) {
            assertThatThrownBy(() -> channel.write(ByteBuffer.allocate(1))).isInstanceOf(IOException.class);
            channel.position(2);
            assertThat(drain(file.dup())).asString().isEqualTo("wa");
        }
        assertThatThrownBy(() -> ParcelFileDescriptor.open(path.toFile(), 0))
                .isInstanceOf(IllegalArgumentException.class);
    }

    private static ParcelFileDescriptor open(Path path, String mode) throws FileNotFoundException {
        return ParcelFileDescriptor.open(path.toFile(), ParcelFileDescriptor.parseMode(mode));
    }

    @Test
    void aDetachedDescriptorOutlivesItsObject() throws IOException {
        ParcelFileDescriptor[] sockets = ParcelFileDescriptor.createSocketPair();
        int fd = sockets[0].detachFd();
        sockets[0].close();
        assertThat(sockets[1].getStatSize()).isEqualTo(-1);
        try (var adopted = ParcelFileDescriptor.adoptFd(fd);
                var out = new AutoCloseOutputStream(ParcelFileDescriptor.fromFd(adopted.getFd()))) {
            out.write(5);
        }
        assertThat(drain(sockets[1])).containsExactly(5);
    }

    @Test
    void closedAndForbiddenDescriptorsFailAtTheWrite() throws IOException {
        try (Parcel parcel = Parcel.obtain();
                Parcel holder = written(out -> out.writeFileDescriptor(FileDescriptor.err))) {
            assertThatThrownBy(() -> parcel.writeFileDescriptor(new FileDescriptor()))
                    .isInstanceOf(UncheckedIOException.class);
            boolean before = parcel.pushAllowFds(false);
            assertThat(parcel.pushAllowFds(true)).isFalse();
            assertThatThrownBy(() -> parcel.writeFileDescriptor(FileDescriptor.err))
                    .hasMessageContaining("does not allow");
            assertThatThrownBy(() -> parcel.appendFrom(holder, 0, 24)).hasMessageContaining("does not allow");
            assertThat(parcel.dataSize()).isZero();
            parcel.restoreAllowFds(before);
            parcel.appendFrom(holder, 0, 24);
            assertThat(parcel.hasFileDescriptors()).isTrue();
        }
    }

    @Test
    void aFailedArrayReadLeaksNoDescriptor() throws IOException {
        ParcelFileDescriptor[] pipe = ParcelFileDescriptor.createPipe();
        FileDescriptor writeEnd = pipe[1].getFileDescriptor();
        try (Parcel parcel =
                written(out -> out.writeRawFileDescriptorArray(new FileDescriptor[] {writeEnd, writeEnd}))) {
            parcel.setDataPosition(28);
            parcel.writeStrongBinder(Fixtures.localBinder());
            parcel.setDataPosition(0);
            assertThatThrownBy(parcel::createRawFileDescriptorArray).isInstanceOf(BadParcelableException.class);
        }
        pipe[1].close();
        assertThat(drain(pipe[0])).isEmpty();
    }

    @Test
    void aDroppedDescriptorIsClosed() throws Exception {
        ParcelFileDescriptor[] pipe = ParcelFileDescriptor.createPipe();
        FileDescriptor writeEnd = pipe[1].getFileDescriptor();
        pipe[1] = null;
        Fixtures.collectUntil(() -> !writeEnd.valid());
        assertThat(drain(pipe[0])).isEmpty();
    }
}
