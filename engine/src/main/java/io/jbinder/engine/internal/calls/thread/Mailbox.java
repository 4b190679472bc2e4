package io.jbinder.engine.internal.calls.thread;

import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The nested calls that wait for one thread. */
public final class Mailbox {
    /** A nested call. */
    public interface Mail {
        boolean isAwaitedBy(Mailbox mailbox);

        /** Runs the call, replies to it, and ends it. */
        void serve(BinderThread thread);

        /** Hands the call to the pool. */
        void submit();
    }

    private final WeakReference<Thread> owner;
    private final Deque<Mail> calls = new ArrayDeque<>(0);
    private volatile boolean hasMail;

    Mailbox(Thread owner) {
        this.owner = new WeakReference<>(owner);
    }

    public boolean hasMail() {
        return hasMail;
    }

    public void post(Mail call) {
        synchronized (this) {
            calls.add(call);
            hasMail = true;
        }
        // The owner may have stopped waiting since it was looked up. It checks hasMail after it has, so one of us sees.
        forwardStrays();
        LockSupport.unpark(owner.get());
    }

    public synchronized @Nullable Mail take() {
        Mail call = calls.poll();
        hasMail = !calls.isEmpty();
        return call;
    }

    /** Gives the calls of chains that the owner has left to the pool. */
    public void forwardStrays() {
        for (Mail stray = takeStray(); stray != null; stray = takeStray()) {
            stray.submit();
        }
    }

    private synchronized @Nullable Mail takeStray() {
        for (int left = calls.size(); left > 0; left--) {
            Mail call = calls.remove();
            if (!call.isAwaitedBy(this)) {
                hasMail = !calls.isEmpty();
                return call;
            }
            calls.add(call);
        }
        return null;
    }
}
