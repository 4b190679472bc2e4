package io.jbinder.tests.gateway;

import static io.jbinder.tests.harness.Calls.binderOf;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.CallRefusedException;
import io.jbinder.engine.internal.seam.ObjectName;
import io.jbinder.engine.internal.seam.RelayCalls;
import io.jbinder.engine.internal.seam.RelayProcess;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.Parcel;
import io.jbinder.platform.internal.jvm.Deadlines;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.InWorld;
import java.util.concurrent.Future;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A stand-in's first call to a service whose end the gateway has yet to hear of. Only a refusal is sent again. */
class RelayedCallTest extends InWorld {
    private Actor server;
    private BinderProxy keepersProxy;
    private ObjectName service;

    @BeforeEach
    void export() throws Exception {
        server = world.server();
        keepersProxy = server.share(stage -> binderOf((code, data, reply) -> {
            stage.report("running");
            stage.waitAt("never");
        }));
        service = ObjectName.of(keepersProxy);
    }

    @Test
    void aServiceThatHadEndedRefusesTheCall() throws Exception {
        server.kill();
        assertThatThrownBy(this::callFromNewStandIn)
                .isInstanceOf(CallRefusedException.class)
                .hasMessageContainingAll("did not run", "it has ended");
    }

    @Test
    void aServiceThatEndsDuringTheCallDoesNot() throws Exception {
        Future<?> call = Await.inBackground(this::callFromNewStandIn);
        server.nextEvent();
        server.kill();
        assertThatThrownBy(() -> Await.get(call)).isExactlyInstanceOf(DeadObjectException.class);
    }

    private RelayCalls.Verdict callFromNewStandIn() throws Exception {
        BinderProxy target = new RelayProcess(world.driver().open()).claim(service);
        try (Parcel data = Parcel.obtain();
                Parcel reply = Parcel.obtain()) {
            return RelayCalls.call(target, 1, 0, data, reply, new RelayCalls.Place(1, 1), Deadlines.NONE);
        }
    }
}
