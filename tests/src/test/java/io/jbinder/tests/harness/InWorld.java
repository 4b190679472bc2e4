package io.jbinder.tests.harness;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.ProcessSnapshot;
import java.io.IOException;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Gives each test a new {@link World}. */
public abstract class InWorld {
    protected static final int KIB = 1024;
    protected static final int MIB = 1024 * KIB;

    protected World world;

    private final Stragglers stragglers = new Stragglers();

    protected World.Kind kind() {
        return World.Kind.SHARED;
    }

    @BeforeEach
    protected final void openWorld() throws IOException {
        world = new World(kind());
    }

    @AfterEach
    protected final void closeWorld() throws Exception {
        // There is none where the test was skipped.
        if (world != null) {
            world.close();
            stragglers.awaitEnd();
        }
    }

    /** The sum over all peers of this process. */
    protected static long total(BinderProcess process, ToLongFunction<ProcessSnapshot.Peer> figure) {
        return process.snapshot().peers().stream().mapToLong(figure).sum();
    }
}
