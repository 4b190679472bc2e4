package io.jbinder.engine.internal.objects;

import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.internal.buffer.BinderObject;
import io.jbinder.parcel.internal.buffer.ParcelObject;

/** A parcel's pin on a reference. The proxy is looked up when it is read, so that a release meanwhile does no harm. */
public record CarriedRef(Ref ref) implements BinderObject {
    @Override
    public IBinder binder() {
        return ref.proxy();
    }

    @Override
    public ParcelObject duplicate() {
        CarriedRef copy = new CarriedRef(ref);
        ref.pinAgain();
        return copy;
    }

    @Override
    public void close() {
        ref.unpin();
    }
}
