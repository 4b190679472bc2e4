package io.jbinder.parcel.internal.buffer;

import io.jbinder.parcel.IBinder;

/** A binder in a parcel. */
public interface BinderObject extends ParcelObject {
    IBinder binder();

    /** An object of this JVM, which an ordinary reference keeps alive. */
    record Local(@Override IBinder binder) implements BinderObject {
        @Override
        public ParcelObject duplicate() {
            return this;
        }

        @Override
        public void close() {}
    }
}
