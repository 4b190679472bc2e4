package io.jbinder.engine.internal.objects;

import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.internal.buffer.BinderObject;
import io.jbinder.parcel.internal.buffer.ParcelObject;

/** A parcel's pin on a relay. */
public final class CarriedRelay implements BinderObject {
    private final Relay relay;

    private CarriedRelay(Relay relay) {
        this.relay = relay;
    }

    public static CarriedRelay of(Relay relay) {
        CarriedRelay entry = new CarriedRelay(relay);
        relay.pin();
        return entry;
    }

    @Override
    public IBinder binder() {
        return relay;
    }

    @Override
    public ParcelObject duplicate() {
        return of(relay);
    }

    @Override
    public void close() {
        relay.unpin();
    }
}
