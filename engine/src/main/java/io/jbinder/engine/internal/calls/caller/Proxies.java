package io.jbinder.engine.internal.calls.caller;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.calls.thread.Notice;
import io.jbinder.engine.internal.calls.thread.Scheduler;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.journal.TransactionLog;
import io.jbinder.engine.internal.objects.DeathLinks;
import io.jbinder.engine.internal.objects.Face;
import io.jbinder.engine.internal.objects.Ref;
import io.jbinder.platform.internal.jvm.Cleanups;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes the proxies of one process, and does for them what needs the process. */
public final class Proxies implements Face.Factory, DeathLinks.Postman {
    private final Supplier<BinderProcess> facade;
    private final Function<Peer, @Nullable Caller> callers;
    private final Scheduler scheduler;
    private final TransactionLog log;
    private final Cleanups cleanups;
    private final ProcessConfig config;

    /** A peer has a caller only while it is connected. */
    public Proxies(
            Supplier<BinderProcess> facade,
            Function<Peer, @Nullable Caller> callers,
            Scheduler scheduler,
            TransactionLog log,
            Cleanups cleanups,
            ProcessConfig config) {
        this.facade = facade;
        this.callers = callers;
        this.scheduler = scheduler;
        this.log = log;
        this.cleanups = cleanups;
        this.config = config;
    }

    @Override
    public Face newFace(Ref ref) {
        return new Proxy(ref, this, log, cleanups, config);
    }

    @Override
    public void post(Runnable notice, boolean system) {
        scheduler.submit(new Notice(notice, system));
    }

    @Override
    public boolean isServing() {
        return scheduler.isServing();
    }

    BinderProcess facade() {
        return facade.get();
    }

    @Nullable
    Caller callerTo(Peer owner) {
        return callers.apply(owner);
    }

    void ensureCallbacksRun() {
        if (!scheduler.isPolled()) {
            scheduler.start();
        }
    }
}
