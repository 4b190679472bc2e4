package io.jbinder.parcel;

/** The parent of every interface that is called through a binder. */
public interface IInterface {
    /** The binder behind this stub or proxy. */
    IBinder asBinder();
}
