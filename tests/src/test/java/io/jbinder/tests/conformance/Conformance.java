package io.jbinder.tests.conformance;

import static io.jbinder.tests.harness.Calls.askInt;
import static io.jbinder.tests.harness.Calls.binderOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.engine.TransactionStatusException;
import io.jbinder.parcel.IBinder;
import io.jbinder.platform.internal.memory.Memory;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.InWorld;
import io.jbinder.tests.harness.Stage;
import io.jbinder.tests.harness.World;
import java.util.concurrent.Future;
import org.assertj.core.api.ThrowableAssert;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs each test on both drivers. */
@ParameterizedClass
@EnumSource(World.Kind.class)
abstract class Conformance extends InWorld {
    @Parameter
    World.Kind kind;

    @Override
    protected World.Kind kind() {
        return kind;
    }

    /** Chronicle starts late by itself, and a short test would be over by then. */
    @BeforeEach
    void requireTheMemoryOfThisRun() {
        world.requireArenas(Memory.usesUnsafe() ? ProcessSnapshot.Arenas.CHRONICLE_BYTES : ProcessSnapshot.Arenas.JDK);
    }

    static void assertFailedTransaction(ThrowableAssert.ThrowingCallable call, String cause) {
        assertThatThrownBy(call)
                .hasMessageContaining(cause)
                .isInstanceOfSatisfying(
                        TransactionStatusException.class,
                        e -> assertThat(e.status()).isEqualTo(TransactionStatusException.FAILED_TRANSACTION));
    }

    /** Reports each call's code as it starts, and holds those with code 1 at the gate "go". */
    static IBinder gated(Stage stage) {
        return binderOf((code, data, reply) -> {
            stage.report(code);
            if (code == 1) {
                stage.waitAt("go");
            }
            reply.writeInt(code);
        });
    }

    static Future<Integer> askInBackground(IBinder target, int code) {
        return Await.inBackground(() -> askInt(target, code));
    }
}
