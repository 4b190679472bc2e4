package io.jbinder.servicemanager.internal.inspect;

import io.jbinder.engine.Binder;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.engine.internal.seam.Methods;
import io.jbinder.engine.internal.seam.Party;
import io.jbinder.engine.internal.seam.ProcessSeam;
import io.jbinder.engine.internal.seam.SystemWork;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Threads;
import io.jbinder.servicemanager.internal.protocol.IInspector;
import io.jbinder.servicemanager.internal.protocol.ITraceSink;
import io.jbinder.servicemanager.internal.protocol.ProcessStats;
import io.jbinder.servicemanager.internal.protocol.TracedCall;
import io.jbinder.servicemanager.internal.support.Caller;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;

/** Answers the tools. It does nothing, and the engine has no tracer, until one of them calls. */
public final class Inspector extends IInspector.Stub implements SystemWork {
    private static final int MAX_TRACES = 8;

    private final ProcessSeam process;
    private final List<Trace> traces = new CopyOnWriteArrayList<>();

    public Inspector(ProcessSeam process) {
        this.process = process;
    }

    @Override
    public ProcessStats stats() {
        ProcessSnapshot snapshot = process.facade().snapshot();
        ProcessStats stats = new ProcessStats();
        stats.threads = snapshot.threads().total();
        stats.busyThreads = snapshot.threads().busy();
        stats.maxThreads = snapshot.threads().max();
        stats.queued = snapshot.threads().queued();
        stats.nodes = snapshot.nodes().size();
        stats.references = snapshot.references().size();
        stats.peers = snapshot.peers().size();
        for (ProcessSnapshot.Peer peer : snapshot.peers()) {
            stats.arenaBytes += peer.bytesInUse();
            stats.arenaCapacity += peer.regionSize();
        }
        stats.callsSent = snapshot.commands().getOrDefault("BC_TRANSACTION", 0L);
        stats.callsReceived = snapshot.commands().getOrDefault("BR_TRANSACTION", 0L);
        return stats;
    }

    /** The caller is left out: it holds the service only to ask. */
    @Override
    public int[] holderPids(IBinder service) {
        if (!(service instanceof Binder own)) {
            throw new IllegalArgumentException("The object lives in another process than the one that registered it");
        }
        Party asker = Caller.of(process).peer();
        return process.holdersOf(own).stream()
                .filter(holder -> !holder.equals(asker))
                .mapToInt(Party::pid)
                .sorted()
                .toArray();
    }

    @Override
    public synchronized void trace(ITraceSink sink) throws RemoteException {
        if (traces.size() >= MAX_TRACES) {
            throw new IllegalStateException("A process can have at most " + MAX_TRACES + " traces at once");
        }
        Trace trace = new Trace(sink, Caller.of(process));
        sink.asBinder().linkToDeath(trace, 0);
        traces.add(trace);
        process.observe(this::onServed);
        Threads.startDaemon("binder:trace", () -> {
            try {
                trace.sendWhile(() -> !process.isClosed());
            } finally {
                end(trace);
            }
        });
    }

    private synchronized void end(Trace trace) {
        traces.remove(trace);
        if (traces.isEmpty()) {
            process.stopObserving();
        }
    }

    private void onServed(Party caller, Binder target, int code, int flags, int size, long durationNs) {
        if (target instanceof Inspector) {
            return;
        }
        Instant now = Instant.now();
        TracedCall call = new TracedCall();
        call.endEpochMicros = now.getEpochSecond() * 1_000_000 + now.getNano() / 1_000;
        call.durationNanos = durationNs;
        call.callerPid = caller.pid();
        call.callerUid = caller.uid();
        call.descriptor = Objects.requireNonNullElse(target.getInterfaceDescriptor(), "");
        call.method = Methods.nameOf(target, code);
        call.code = code;
        call.flags = flags;
        call.size = size;
        traces.forEach(trace -> trace.offer(caller, call));
    }
}
