package io.jbinder.tests.faults;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.jbinder.engine.Binder;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Script;
import io.jbinder.tests.harness.World;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A steady-state call allocates nothing on the heap, on the caller's thread or on any of the library's. */
@ParameterizedClass
@EnumSource(World.Kind.class)
class AllocationTest extends Faults {
    private static final int CALLS = 4096;
    private static final int ONEWAYS_BETWEEN_WAITS = 32;
    private static final String TOKEN = "test.IService";
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    @Parameter
    World.Kind kind;

    @Override
    protected World.Kind kind() {
        return kind;
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({"slot, 64, 0", "arena, 16384, 0", "oneway in the ring, 64, 1", "oneway in the arena, 16384, 1"})
    void aRoundOfCallsAllocatesNothing(String path, int size, int flags) throws Exception {
        Actor server = world.actor(config -> config.withMaxThreads(1)).withPool();
        Actor client = world.actor();
        client.give("service", server.share(stage -> new Echo(size)));
        Script<Long> library = stage -> allocatedByTheLibrary();

        until("a round on the " + path + " path allocates nothing", () -> {
            long before = server.ask(library) + client.ask(library);
            long byTheCaller = client.ask(stage -> round(stage.get("service"), size, flags));
            return byTheCaller == 0 && server.ask(library) + client.ask(library) == before;
        });
    }

    @Test
    void theMeterSeesAHandlerThatAllocates() throws Exception {
        Actor server = world.server();
        IBinder service = server.share(stage -> binderOf((code, data, reply) -> stage.keep("new", new byte[MIB])));
        long before = server.ask(stage -> allocatedByTheLibrary());
        call(service, 1);
        assertThat(server.<Long>ask(stage -> allocatedByTheLibrary())).isGreaterThan(before + MIB);
    }

    private static long allocatedByTheLibrary() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("binder:"))
                .mapToLong(thread -> THREADS.getThreadAllocatedBytes(thread.getId()))
                .sum();
    }

    /** Returns what this thread allocated, after the first calls, in which it sets itself up. */
    private static long round(IBinder service, int size, int flags) throws RemoteException {
        byte[] payload = new byte[size];
        calls(service, payload, flags, ONEWAYS_BETWEEN_WAITS);
        long before = THREADS.getCurrentThreadAllocatedBytes();
        calls(service, payload, flags, CALLS);
        return THREADS.getCurrentThreadAllocatedBytes() - before;
    }

    /** Now and then it waits until its oneway calls have run, or their queue would grow rather than be steady. */
    private static void calls(IBinder service, byte[] payload, int flags, int count) throws RemoteException {
        for (int i = 1; i <= count; i++) {
            send(service, payload, flags, i);
            if (i % ONEWAYS_BETWEEN_WAITS == 0 && flags != 0) {
                while (send(service, payload, 0, 0) != i) {
                    Thread.yield();
                }
            }
        }
    }

    /** A two-way call returns the number of the last oneway call that has run. */
    private static int send(IBinder service, byte[] payload, int flags, int number) throws RemoteException {
        try (Parcel data = Parcel.obtain(service);
                Parcel reply = Parcel.obtain()) {
            data.writeInterfaceToken(TOKEN);
            data.writeByteArray(payload);
            data.writeInt(number);
            service.transact(1, data, reply, flags);
            if (flags != 0) {
                return 0;
            }
            reply.readException();
            reply.readByteArray(payload);
            return reply.readInt();
        }
    }

    private static final class Echo extends Binder {
        private final byte[] payload;
        private volatile int lastOneway;

        Echo(int size) {
            payload = new byte[size];
        }

        @Override
        protected boolean onTransact(int code, Parcel data, Parcel reply, int flags) {
            data.enforceInterface(TOKEN);
            data.readByteArray(payload);
            if (flags == 0) {
                reply.writeNoException();
                reply.writeByteArray(payload);
                reply.writeInt(lastOneway);
            } else {
                lastOneway = data.readInt();
            }
            return true;
        }
    }
}
