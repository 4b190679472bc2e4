package io.jbinder.engine.internal.pool;

import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Work;
import io.jbinder.engine.internal.transport.Sleepers;
import io.jbinder.engine.internal.transport.Spinner;
import io.jbinder.platform.internal.jvm.VirtualThreads;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One thread of a pool: what it needs, and what it is doing. It writes that with no fence, for others' reports. */
final class Looper implements AutoCloseable {
    final Thread thread = Thread.currentThread();
    final BinderThread state = BinderThread.current();
    final Spinner spinner = new Spinner(VirtualThreads.includes(thread));
    final ElbowRoom elbowRoom = new ElbowRoom();
    /** Whether it is a thread of the user's, which an interrupt takes back. */
    final boolean lent;

    final Sleepers.Sleeper sleeper;

    private final Set<Looper> members;

    private @Nullable Work work;
    private long begun;

    /** Makes the calling thread one of the members. */
    Looper(boolean lent, Sleepers sleepers, Set<Looper> members) {
        this.lent = lent;
        this.members = members;
        this.sleeper = sleepers.newSleeper();
        try {
            members.add(this);
        } catch (OutOfMemoryError e) {
            close();
            throw e;
        }
    }

    @Override
    public void close() {
        members.remove(this);
        sleeper.close();
    }

    void begin(Work next) {
        // Storing a reference costs a barrier of the collector's.
        if (work != next) {
            work = next;
        }
        begun++;
    }

    /** Whether it has, before the work that has just begun. */
    boolean hasRunUsersCode() {
        return lent || begun > 1;
    }

    /** Lets go of the last work, and so of its channel. */
    void rest() {
        work = null;
    }

    /** Stands still while the thread is in one call. */
    long progress() {
        Work current = work;
        return begun + (current == null ? 0 : current.progress());
    }

    String describe() {
        Work current = work;
        return current == null ? "no call" : current.describe();
    }
}
