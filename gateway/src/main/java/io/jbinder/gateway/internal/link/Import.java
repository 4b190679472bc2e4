package io.jbinder.gateway.internal.link;

import io.jbinder.engine.internal.seam.RelayObject;
import io.jbinder.parcel.Parcel;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** An object behind the link, as this world sees it. */
final class Import extends RelayObject {
    /** Where its calls go. */
    interface Way {
        void relay(Import target, int code, int flags, Parcel data, Parcel reply);
    }

    final long id;
    final StandIn owner;

    /** How often it has arrived. For the loop only. */
    long count;

    private final Way way;
    private final Consumer<Import> onMaybeUnused;
    private final AtomicInteger pins = new AtomicInteger();
    private volatile boolean retired;

    /** The consumer is called on any thread, and must not wait. */
    Import(long id, StandIn owner, Way way, Consumer<Import> onMaybeUnused) {
        this.id = id;
        this.owner = owner;
        this.way = way;
        this.onMaybeUnused = onMaybeUnused;
    }

    @Override
    public void relay(int code, int flags, Parcel data, Parcel reply) {
        way.relay(this, code, flags, data, reply);
    }

    @Override
    public void pin() {
        pins.incrementAndGet();
    }

    @Override
    public void unpin() {
        if (pins.decrementAndGet() == 0) {
            onMaybeUnused.accept(this);
        }
    }

    @Override
    public void onNoneWaiting() {
        if (pins.get() == 0) {
            onMaybeUnused.accept(this);
        }
    }

    @Override
    public boolean isRetired() {
        return retired;
    }

    /** True once. The order of the looks matters: a holder's calls are queued before its release is read. */
    boolean retireIfUnused() {
        if (retired || pins.get() != 0 || hasOneways()) {
            return false;
        }
        retired = true;
        return true;
    }
}
