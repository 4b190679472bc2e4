package io.jbinder.tests.faults;

import static io.jbinder.tests.harness.Calls.bytes;
import static io.jbinder.tests.harness.Calls.echoed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.JvmActor;
import io.jbinder.tests.harness.Script;
import io.jbinder.tests.harness.World;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.function.ToLongFunction;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A fresh directory for each test, and what many of them do in it. */
abstract class Faults {
    static final int KIB = 1024;
    static final int MIB = 1024 * KIB;

    /** {@code -Djbinder.faults.full=true} runs the slow cases at full length. */
    static final boolean FULL = Boolean.getBoolean("jbinder.faults.full");

    World world;

    @BeforeEach
    void openWorld() throws IOException {
        world = new World(kind());
    }

    @AfterEach
    void closeWorld() throws Exception {
        world.close();
    }

    World.Kind kind() {
        return World.Kind.SHARED;
    }

    /** A server in a JVM that can be sent signals. */
    JvmActor stoppable(Script.Setup setup) throws Exception {
        return (JvmActor) world.actor(setup).withPool();
    }

    static void assertEchoes(IBinder echo) throws Exception {
        for (int size : new int[] {64, 20 * KIB}) {
            assertThat(echoed(echo, bytes(size))).isEqualTo(bytes(size));
        }
    }

    static void assertDead(ThrowingCallable call, String cause) {
        assertThatThrownBy(call).isInstanceOf(DeadObjectException.class).hasMessageContaining(cause);
    }

    /** The sum over all peers of this process. */
    static long total(BinderProcess process, ToLongFunction<ProcessSnapshot.Peer> figure) {
        return process.snapshot().peers().stream().mapToLong(figure).sum();
    }

    /** Handle 0 is left out: every actor that was given something holds it. */
    static long referencesHeld(BinderProcess process) {
        return process.snapshot().references().stream()
                .filter(reference -> reference.handle() != 0)
                .count();
    }

    /** Runs the task on that many threads at once, and waits for all. */
    static void together(int threads, Callable<?> task) throws Exception {
        List<Future<?>> running = new ArrayList<>();
        for (int i = 0; i < threads; i++) {
            running.add(Await.inBackground(task));
        }
        for (Future<?> each : running) {
            Await.get(each);
        }
    }
}
