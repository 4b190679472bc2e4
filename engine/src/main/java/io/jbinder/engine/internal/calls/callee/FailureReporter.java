package io.jbinder.engine.internal.calls.callee;

import io.jbinder.engine.Binder;
import io.jbinder.engine.TransactionStatusException;
import io.jbinder.engine.internal.calls.thread.Frame;
import io.jbinder.engine.internal.calls.typed.ServiceFailure;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.journal.TransactionLog;
import io.jbinder.engine.internal.objects.MethodNames;
import io.jbinder.engine.internal.objects.Node;
import io.jbinder.engine.internal.objects.SystemObject;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.Status;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Log;
import org.jspecify.annotations.Nullable;

/** Tells the caller, the log and the journal of a call whose handler threw, or that was refused. */
final class FailureReporter {
    private static final String THREW = "A handler threw";

    private final TransactionLog log;

    FailureReporter(TransactionLog log) {
        this.log = log;
    }

    /** Replaces whatever reply there is with what the handler threw. */
    void onThrown(Frame frame, Peer caller, @Nullable Binder target, Header call, Throwable thrown) {
        try {
            report(frame, caller, target, call, thrown);
        } catch (RuntimeException | Error e) {
            // The heap is full, or what was thrown cannot describe itself.
            Log.warn(THREW, thrown);
            frame.restartReply();
            Status.setBareFailure(frame.answer().header, frame.reply());
        }
    }

    void onRefused(Peer caller, @Nullable Node target, Header call, RemoteException why) {
        String method = MethodNames.inWords(target == null ? null : target.binder(), call.code);
        record(caller, call, method, why);
        if (call.isOneway()) {
            Log.warn("A oneway call from " + caller + " is lost: " + why.getMessage() + " (in " + method + ")");
        }
    }

    private void report(Frame frame, Peer caller, @Nullable Binder target, Header call, Throwable thrown) {
        ServiceFailure failure = ServiceFailure.ofMethod(thrown, target, call.code, caller);
        record(caller, call, failure.source(), thrown);
        frame.restartReply();
        Parcel reply = frame.reply();
        if (call.isOneway()) {
            Log.warn("The handler of oneway " + failure.source() + " from " + caller + " threw", thrown);
            return;
        }
        if (failure.hasHeader()) {
            reply.writeException((Exception) thrown);
        } else {
            Status.setFailure(frame.answer().header, reply, thrown);
        }
        // A status is an answer that the handler chose, and so is a refusal by one of the library's own objects.
        if (!(thrown instanceof TransactionStatusException
                || (target instanceof SystemObject && failure.hasHeader()))) {
            failure.log();
            failure.appendTraceTo(reply);
        }
    }

    /** The name comes first, since the journal cuts a long text short. */
    private void record(Peer caller, Header call, String method, Throwable why) {
        log.failed(true, caller.pid(), call.target, call.code, call.flags, call.size, method + ": " + why);
    }
}
