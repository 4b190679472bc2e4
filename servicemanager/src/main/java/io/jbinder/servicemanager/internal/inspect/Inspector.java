package io.jbinder.servicemanager.internal.inspect;

import io.jbinder.engine.Binder;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.engine.internal.channel.Header;
import io.jbinder.engine.internal.pool.SystemWork;
import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.engine.internal.process.Peer;
import io.jbinder.engine.internal.support.Threads;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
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

    private final LocalProcess process;
    private final List<Trace> traces = new CopyOnWriteArrayList<>();

    public Inspector(LocalProcess process) {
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
        Peer asker = Caller.of(process).peer();
        return process.nodes().holdersOf(own).stream()
                .filter(holder -> !holder.equals(asker))
                .mapToInt(holder -> holder.credentials().pid())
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
        process.setTracer(this::onServed);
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
            process.setTracer(null);
        }
    }

    private void onServed(Peer caller, Binder target, Header header, long durationNs) {
        if (target instanceof Inspector) {
            return;
        }
        Instant now = Instant.now();
        TracedCall call = new TracedCall();
        call.endEpochMicros = now.getEpochSecond() * 1_000_000 + now.getNano() / 1_000;
        call.durationNanos = durationNs;
        call.callerPid = caller.credentials().pid();
        call.callerUid = caller.credentials().uid();
        call.descriptor = Objects.requireNonNullElse(target.getInterfaceDescriptor(), "");
        call.code = header.code;
        call.flags = header.flags;
        call.size = header.size;
        traces.forEach(trace -> trace.offer(caller, call));
    }
}
