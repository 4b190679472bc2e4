package io.jbinder.engine.internal.wire;

import io.jbinder.platform.internal.jvm.Cleanups;
import java.lang.ref.Reference;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * One end of a channel. Its memory may be touched only between {@link #retain()} and {@link #release()}, which is what
 * lets a peer die, or this process close, at any moment.
 */
public final class Channel {
    private final Segment ours;
    private final Segment theirs;
    private final Link link;
    private final Signals signals;
    private final Slots slots;
    private final InterfaceNames names;
    private final AtomicInteger users = new AtomicInteger(1);
    /** An error can cost the channel a release. The collector then unmaps it. */
    private final Runnable unmap;

    private boolean closed;

    /** The new channel is retained once, until {@link #close}. If this throws, it has taken nothing over. */
    public Channel(Segment ours, Segment theirs, Link link) {
        this.ours = ours;
        this.theirs = theirs;
        this.link = link;
        this.signals = new Signals(ours.address(), theirs.address(), link);
        this.slots = new Slots(ours.address(), theirs.address());
        this.names = new InterfaceNames(ours.address(), theirs.address());
        this.unmap = Cleanups.SHARED.register(this, () -> {
            ours.release();
            theirs.release();
        });
    }

    public Segment ours() {
        return ours;
    }

    public Segment theirs() {
        return theirs;
    }

    public Link link() {
        return link;
    }

    public Signals signals() {
        return signals;
    }

    public Slots slots() {
        return slots;
    }

    public InterfaceNames names() {
        return names;
    }

    /** Keeps the memory mapped; false if it is gone. */
    public boolean retain() {
        for (int count = users.get(); count > 0; count = users.get()) {
            if (users.compareAndSet(count, count + 1)) {
                return true;
            }
        }
        return false;
    }

    /** Retains once more, for a caller that has already retained. */
    public void retainAgain() {
        users.getAndIncrement();
    }

    public void release() {
        try {
            if (users.decrementAndGet() == 0) {
                unmap.run();
            }
        } finally {
            Reference.reachabilityFence(this);
        }
    }

    /** Hangs up, and gives up the creator's hold. Closing again does nothing. */
    public void close() {
        link.close();
        synchronized (this) {
            if (closed) {
                return;
            }
            closed = true;
        }
        release();
    }
}
