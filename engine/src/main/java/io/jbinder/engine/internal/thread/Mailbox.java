package io.jbinder.engine.internal.thread;

import io.jbinder.engine.internal.receive.Message;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The nested calls that wait for one thread. */
public final class Mailbox {
    private final Thread owner;
    private final Deque<Message> calls = new ArrayDeque<>(0);
    private volatile boolean hasMail;

    Mailbox(Thread owner) {
        this.owner = owner;
    }

    public boolean hasMail() {
        return hasMail;
    }

    public void post(Message call) {
        synchronized (this) {
            calls.add(call);
            hasMail = true;
        }
        // The owner may have stopped waiting since it was looked up. It checks hasMail after it has, so one of us sees.
        forwardStrays();
        LockSupport.unpark(owner);
    }

    public synchronized @Nullable Message take() {
        Message call = calls.poll();
        hasMail = !calls.isEmpty();
        return call;
    }

    /** Gives the calls of chains that the owner has left to the pool. */
    public void forwardStrays() {
        for (Message stray = takeStray(); stray != null; stray = takeStray()) {
            stray.submit();
        }
    }

    private synchronized @Nullable Message takeStray() {
        for (int left = calls.size(); left > 0; left--) {
            Message call = calls.remove();
            if (!call.isAwaitedBy(this)) {
                hasMail = !calls.isEmpty();
                return call;
            }
            calls.add(call);
        }
        return null;
    }
}
