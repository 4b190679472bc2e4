package io.jbinder.tests.errors;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.ChildJvm;
import io.jbinder.tests.harness.InWorld;
import io.jbinder.tests.harness.Jvms;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Makes every kind of call at every depth near the end of the stack. Only the call itself may fail. */
class StackTest extends InWorld {
    /** Enough to pass from the first depth at which a call can be made to where nothing is tight any more. */
    private static final int SUCCESSES = 60;

    @ParameterizedTest
    @ValueSource(strings = {"-Xint", "-XX:TieredStopAtLevel=1", "-XX:TieredStopAtLevel=4"})
    void inACaller(String compiler) throws Exception {
        Actor server = world.server();
        Actor client = smallStacked(compiler).withPool();
        client.give("service", server.share(stage -> Workbench.serve()));

        client.run(stage -> sweepAll(stage.get("service"), stage.process()));

        awaitNothingInUse(server, client);
    }

    @Test
    void inAHandlerThatCallsItsCallerBack() throws Exception {
        Actor server = smallStacked("-XX:TieredStopAtLevel=4").withPool();
        IBinder sweeper = server.share(
                stage -> binderOf((code, data, reply) -> sweepAll(data.readStrongBinder(), stage.process())));
        Actor client = world.server();
        client.give("sweeper", sweeper);

        client.run(stage -> call(stage.get("sweeper"), 1, data -> data.writeStrongBinder(Workbench.serve())));

        awaitNothingInUse(server, client);
    }

    @ParameterizedTest
    @EnumSource(ProcessConfig.Dispatch.class)
    void inOneJvm(ProcessConfig.Dispatch dispatch) throws Exception {
        smallStacked("-XX:TieredStopAtLevel=4").run(stage -> {
            try (Driver driver = Driver.embedded()) {
                BinderProcess server = driver.open(ProcessConfig.defaults().withDispatch(dispatch));
                ServiceManager.host(server).addService("bench", Workbench.serve());
                server.startThreadPool();
                BinderProcess client = driver.open();
                sweepAll(ServiceManager.of(client).waitForService("bench"), client);
            }
        });
    }

    @Test
    void aProcessThatClosesAtAnyDepthIsSeenToDie() throws Exception {
        Actor closer = smallStacked("-XX:TieredStopAtLevel=1");

        IBinder object = closer.withPool().share(stage -> new Binder());
        assertThat(object.pingBinder()).isTrue();

        closer.run(stage -> closeAtTheEndOfTheStack(stage.process()));

        until("it is seen", () -> !object.pingBinder());
    }

    /** In the deepest frame that can. */
    private static void closeAtTheEndOfTheStack(BinderProcess process) {
        try {
            closeAtTheEndOfTheStack(process);
        } catch (StackOverflowError e) {
            process.close();
        }
    }

    @Test
    void aChainThatOverflowsAnywhereFailsAndLeavesItsChannelWorking() throws Exception {
        Actor server = smallStacked("-XX:TieredStopAtLevel=4").withPool();
        IBinder service = server.share(stage -> new Bouncer(true));
        int overflows = 0;
        for (int frames = 0; frames < 300; frames += 3) {
            try {
                Bouncer.bounce(service, new Bouncer(false), 0, 120, frames);
            } catch (RemoteException e) {
                assertThat(e).isExactlyInstanceOf(RemoteException.class).hasMessageContaining("StackOverflowError");
                overflows++;
            }
            assertThat(service.pingBinder()).isTrue();
        }
        assertThat(overflows).isGreaterThan(60);
    }

    private Actor smallStacked(String compiler) throws Exception {
        return world.actorIn(new ChildJvm(List.of(), List.of("-Xss256k", compiler), Jvms.CLASS_PATH), config -> config);
    }

    private static void awaitNothingInUse(Actor... actors) throws Exception {
        for (Actor actor : actors) {
            actor.run(stage ->
                    until("all room is back", () -> total(stage.process(), ProcessSnapshot.Peer::bytesInUse) == 0));
            assertThat(actor.warnings()).noneMatch(warning -> warning.contains("Closed the channel"));
        }
    }

    private static void sweepAll(IBinder service, BinderProcess process) throws Exception {
        Workbench bench = Workbench.of(service, 1);
        int oneways = 0;
        for (CallKind kind : CallKind.values()) {
            // This test's own classes must not be initialised at the end of the stack.
            kind.make(bench);
            Sweep sweep = new Sweep(kind, bench);
            sweep.dig();
            assertThat(sweep.overflows).as(kind + " overflowed").isPositive();
            assertThat(sweep.successes).as(kind + " worked").isEqualTo(SUCCESSES);
            oneways += kind.oneways * (1 + SUCCESSES);
        }
        int sent = oneways;
        until("each oneway call that returned has run, and no other", () -> bench.onewaysRun() == sent);
        until("all room is back", () -> total(process, ProcessSnapshot.Peer::bytesInUse) == 0);
        // With no help from the collector.
        call(service, Workbench.ECHO, data -> data.setDataSize(process.config().regionSize()));
    }

    /** Goes to the end of the stack, and tries the call in each frame on the way back. */
    private static final class Sweep {
        final CallKind kind;
        final Workbench bench;
        int overflows;
        int successes;

        Sweep(CallKind kind, Workbench bench) {
            this.kind = kind;
            this.bench = bench;
        }

        void dig() throws Exception {
            try {
                dig();
            } catch (StackOverflowError end) {
                // This is the deepest frame.
            }
            try {
                if (successes < SUCCESSES) {
                    kind.make(bench);
                    successes++;
                }
            } catch (StackOverflowError e) {
                overflows++;
            } catch (AssertionError | RemoteException e) {
                // A future, or a handler on this stack, reports an overflow so.
                if (!String.valueOf(e.getMessage()).contains("StackOverflowError")) {
                    throw e;
                }
            }
        }
    }

    /** Calls its caller back, the server's after using some stack of its own. */
    private static final class Bouncer extends Binder {
        private final boolean digs;

        Bouncer(boolean digs) {
            this.digs = digs;
        }

        static void bounce(IBinder other, IBinder self, int dig, int left, int frames) throws RemoteException {
            if (dig > 0) {
                bounce(other, self, dig - 1, left, frames);
            } else if (left > 0) {
                try (Parcel data = Parcel.obtain()) {
                    data.writeStrongBinder(self);
                    data.writeInt(left - 1);
                    data.writeInt(frames);
                    other.transact(1, data, null, 0);
                }
            }
        }

        @Override
        protected boolean onTransact(int code, Parcel data, Parcel reply, int flags) throws RemoteException {
            IBinder other = data.readStrongBinder();
            int left = data.readInt();
            int frames = data.readInt();
            bounce(other, this, digs ? frames : 0, left, frames);
            return true;
        }
    }
}
