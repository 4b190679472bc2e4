package io.jbinder.tests.faults;

import static io.jbinder.tests.harness.Calls.bytes;
import static io.jbinder.tests.harness.Calls.echoed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.BinderProcess;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.InWorld;
import io.jbinder.tests.harness.JvmActor;
import io.jbinder.tests.harness.Script;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** What many tests of faults do. */
abstract class Faults extends InWorld {
    /** {@code -Djbinder.faults.full=true} runs the slow cases at full length. */
    static final boolean FULL = Boolean.getBoolean("jbinder.faults.full");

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
