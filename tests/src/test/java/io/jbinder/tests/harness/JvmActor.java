package io.jbinder.tests.harness;

import io.jbinder.engine.Driver;
import java.nio.file.Path;
import java.util.concurrent.Future;

/** An actor in a JVM of its own. */
public final class JvmActor extends Actor {
    private final ChildJvm jvm;
    private final boolean reusable;

    JvmActor(World world, ChildJvm jvm, String directory, boolean reusable, Script.Setup setup) throws Exception {
        super(world);
        this.jvm = jvm;
        this.reusable = reusable;
        try {
            run(none -> ChildMain.openStage(Driver.at(Path.of(directory)), setup));
        } catch (Exception e) {
            jvm.kill();
            throw e;
        }
    }

    @Override
    public <T> Future<T> start(Script<T> script) {
        return jvm.start(script);
    }

    @Override
    public int pid() {
        return jvm.pid();
    }

    @Override
    public void kill() throws Exception {
        jvm.kill();
    }

    /** Sends a signal such as STOP or CONT to this actor's JVM. */
    public void signal(String name) throws Exception {
        jvm.signal(name);
    }

    @Override
    void dismiss() throws Exception {
        if (reusable && jvm.isRunning()) {
            run(stage -> ChildMain.closeStage());
            jvm.keepForReuse();
        } else {
            jvm.kill();
        }
    }
}
