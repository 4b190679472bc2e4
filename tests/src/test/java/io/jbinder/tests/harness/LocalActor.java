package io.jbinder.tests.harness;

import java.util.concurrent.Future;

/** An actor in the test's JVM. */
final class LocalActor extends Actor {
    private final Stage stage;

    LocalActor(World world, Stage stage) {
        super(world);
        this.stage = stage;
    }

    @Override
    public <T> Future<T> start(Script<T> script) {
        return Await.inBackground(() -> script.run(stage));
    }

    @Override
    public int pid() {
        return (int) ProcessHandle.current().pid();
    }

    @Override
    public void kill() {
        stage.process().close();
    }

    @Override
    void dismiss() {
        stage.close();
    }
}
