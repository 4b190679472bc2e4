package io.jbinder.engine.internal.calls.thread;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The nested calls that wait for one thread. */
public final class Mailbox {
    /** A nested call. */
    public interface Mail {
        boolean isAwaitedBy(Mailbox mailbox);

        /** Runs the call, replies to it, and ends it. It never throws. */
        void serveNested(BinderThread thread);

        /** Hands the call to the pool. */
        void submit();
    }

    private final WeakReference<Thread> owner;
    /** Unlike a deque, a list keeps its contents when it fails to grow. */
    private final List<Mail> calls = new ArrayList<>(0);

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
        Mail call = calls.isEmpty() ? null : calls.remove(0);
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
        for (int i = 0; i < calls.size(); i++) {
            if (!calls.get(i).isAwaitedBy(this)) {
                Mail call = calls.remove(i);
                hasMail = !calls.isEmpty();
                return call;
            }
        }
        return null;
    }
}
