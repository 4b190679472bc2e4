package io.jbinder.tests.conformance;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.oneway;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.engine.Binder;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.ParcelFileDescriptor;
import io.jbinder.parcel.Parcelable;
import io.jbinder.platform.internal.os.Linux;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.ChildJvm;
import io.jbinder.tests.harness.Jvms;
import io.jbinder.tests.harness.Stage;
import io.jbinder.tests.harness.Warnings;
import io.jbinder.tests.harness.World;
import java.io.FileDescriptor;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DescriptorTest extends Conformance {
    @BeforeEach
    void needsLinux() {
        assumeTrue(Linux.isAvailable(), "descriptors need Linux");
    }

    @Row("FD-1")
    void theReceiverSharesTheOpenFile() throws Exception {
        IBinder service = world.service(stage -> binderOf((code, data, reply) -> {
            try (ParcelFileDescriptor file = data.readFileDescriptor();
                    FileChannel channel = file.openChannel()) {
                channel.write(ByteBuffer.wrap(new byte[] {1, 2, 3}));
                file.map(FileChannel.MapMode.READ_WRITE).put(100, (byte) 42);
                reply.writeString(Files.readAllLines(Path.of("/proc/self/fdinfo/" + file.getFd()))
                        .get(1));
            }
        }));
        try (ParcelFileDescriptor memory = ParcelFileDescriptor.createSharedMemory("test", 4096);
                FileChannel channel = memory.openChannel()) {
            String flags =
                    call(service, 1, data -> data.writeFileDescriptor(memory.getFileDescriptor()), Parcel::readString);
            assertThat(Integer.parseInt(flags.replaceAll("\\D", ""), 8) & 0x80000)
                    .as("close-on-exec")
                    .isNotZero();
            assertThat(channel.position()).isEqualTo(3);
            assertThat(memory.map(FileChannel.MapMode.READ_ONLY).get(100)).isEqualTo((byte) 42);
        }
    }

    @Row("FD-2")
    void descriptorsCloseWithTheReceivedParcelHoweverManyAreSent() throws Exception {
        Actor server = world.server();
        IBinder ignoring = server.share(Conformance::gated);
        ParcelFileDescriptor[] pipe = ParcelFileDescriptor.createPipe();
        Future<Integer> flood = Await.inBackground(() -> {
            for (int i = 0; i < 1000; i++) {
                oneway(ignoring, 1, data -> data.writeFileDescriptor(pipe[1].getFileDescriptor()));
            }
            return call(ignoring, 2, data -> data.writeFileDescriptor(pipe[1].getFileDescriptor()), Parcel::readInt);
        });
        until("the sender is slowed", () -> total(world.me(), ProcessSnapshot.Peer::waiting) == 1);
        server.open("go");
        Await.get(flood);
        pipe[1].close();
        assertThat(drain(pipe[0])).isEmpty();
        server.run(stage -> until("all have run", () -> stage.pendingEvents().size() == 1001));
    }

    @Row("FD-3")
    void aReturnValueIsClosedAtItsSender() throws Exception {
        IBinder service = world.service(stage -> binderOf((code, data, reply) -> {
            ParcelFileDescriptor[] pipe = ParcelFileDescriptor.createPipe();
            stage.keep("original", pipe[1]);
            reply.writeTypedObject(pipe[0], Parcelable.PARCELABLE_WRITE_RETURN_VALUE);
            reply.writeTypedObject(pipe[1], Parcelable.PARCELABLE_WRITE_RETURN_VALUE);
        }));
        List<ParcelFileDescriptor> pipe = call(
                service,
                1,
                data -> {},
                reply -> List.of(
                        reply.readTypedObject(ParcelFileDescriptor.CREATOR),
                        reply.readTypedObject(ParcelFileDescriptor.CREATOR)));
        try (OutputStream out = new ParcelFileDescriptor.AutoCloseOutputStream(pipe.get(1))) {
            out.write('x');
        }
        assertThat(drain(pipe.get(0))).isEqualTo("x");
    }

    @Row({"FD-4", "FD-6"})
    void whatCannotBeSent() throws Exception {
        IBinder service = world.service(stage -> Calls.echo());
        ParcelFileDescriptor memory = ParcelFileDescriptor.createSharedMemory("test", 1);
        FileDescriptor fd = memory.getFileDescriptor();
        assertFailedTransaction(
                () -> call(world.me().getContextObject(), 1, data -> data.writeFileDescriptor(fd)),
                "Handle 0 accepts no");
        call(service, 1, data -> IntStream.range(0, 253).forEach(i -> data.writeFileDescriptor(fd)));
        assertFailedTransaction(
                () -> call(service, 1, data -> IntStream.range(0, 254).forEach(i -> data.writeFileDescriptor(fd))),
                "253 descriptors");
        try (Parcel parcel = Parcel.obtain()) {
            parcel.pushAllowFds(false);
            assertThatThrownBy(() -> parcel.writeFileDescriptor(fd)).isInstanceOf(RuntimeException.class);
            parcel.restoreAllowFds(true);
            memory.close();
            assertThatThrownBy(() -> parcel.writeFileDescriptor(fd)).isInstanceOf(RuntimeException.class);
            assertThat(parcel.hasFileDescriptors()).isFalse();
        }
    }

    @Row("FD-5")
    void aReceiverThatIsOutOfDescriptorsRefusesTheCall() throws Exception {
        assumeTrue(kind == World.Kind.SHARED, "needs a JVM with its own limits");
        Actor server = world.actorIn(
                        new ChildJvm(List.of("prlimit", "--nofile=200"), List.of(), Jvms.CLASS_PATH), config -> config)
                .withPool();
        IBinder service = server.share(Conformance::gated);
        Calls.Writer many = data -> IntStream.range(0, 250).forEach(i -> data.writeFileDescriptor(FileDescriptor.err));

        call(service, 2, data -> data.writeFileDescriptor(FileDescriptor.err));
        assertFailedTransaction(() -> call(service, 3, many), "out of file descriptors");
        oneway(service, 4, many);
        call(service, 5, data -> data.writeFileDescriptor(FileDescriptor.err));
        server.run(stage -> Warnings.await("is lost"));
        assertThat(server.ask(Stage::pendingEvents)).containsExactly(2, 5);
    }

    @Test
    void dumpWritesThroughADescriptor() throws Exception {
        IBinder service = world.service(stage -> new Dumping());
        ParcelFileDescriptor[] pipe = ParcelFileDescriptor.createPipe();
        service.dump(pipe[1].getFileDescriptor(), new String[] {"-a", "; "});
        service.dumpAsync(pipe[1].getFileDescriptor(), new String[] {"-b"});
        pipe[1].close();
        assertThat(drain(pipe[0])).startsWith("state -a; state -b").contains("ArrayIndexOutOfBoundsException");
    }

    private static final class Dumping extends Binder {
        @Override
        protected void dump(FileDescriptor fd, PrintWriter out, String[] args) {
            out.print("state " + args[0]);
            out.print(args[1]);
        }
    }

    private static String drain(ParcelFileDescriptor pipe) throws IOException {
        try (InputStream in = new ParcelFileDescriptor.AutoCloseInputStream(pipe)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
