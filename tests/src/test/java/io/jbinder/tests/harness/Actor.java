package io.jbinder.tests.harness;

import io.jbinder.engine.BinderProxy;
import io.jbinder.parcel.IBinder;
import java.util.List;
import java.util.concurrent.Future;

/** A process that a test directs: in this JVM, or in one of its own. Its orders do not travel by the library. */
public abstract class Actor {
    private final World world;

    Actor(World world) {
        this.world = world;
    }

    /** Runs the script on a new thread of the actor's JVM. */
    public abstract <T> Future<T> start(Script<T> script);

    public abstract int pid();

    /** {@code kill -9}, or for an embedded process, close. */
    public abstract void kill() throws Exception;

    abstract void dismiss() throws Exception;

    public <T> T ask(Script<T> script) throws Exception {
        return Await.get(start(script));
    }

    public void run(Script.Action action) throws Exception {
        ask(stage -> {
            action.run(stage);
            return null;
        });
    }

    public Object nextEvent() throws Exception {
        return ask(Stage::nextEvent);
    }

    public List<String> warnings() throws Exception {
        return ask(stage -> Warnings.all());
    }

    public void open(String gate) throws Exception {
        run(stage -> stage.open(gate));
    }

    public Actor withPool() throws Exception {
        run(stage -> stage.process().startThreadPool());
        return this;
    }

    /** Makes an object in the actor, and returns the test's own proxy for it. */
    public BinderProxy share(Script<IBinder> maker) throws Exception {
        world.openHub();
        run(stage -> Hub.put(stage.process(), maker.run(stage)));
        return (BinderProxy) Hub.take(world.me());
    }

    /** Gives the actor an object of the test's, or one that the test holds, to keep under a name. */
    public void give(String name, IBinder binder) throws Exception {
        world.openHub();
        Hub.put(world.me(), binder);
        run(stage -> stage.keep(name, Hub.take(stage.process())));
    }
}
