/** Parcel, IBinder and the types that travel in a call. */
@SuppressWarnings({"module", "requires-automatic"})
module io.jbinder.parcel {
    requires io.jbinder.platform;
    // For the platform, which as an automatic module cannot ask for itself.
    requires jdk.unsupported;
    requires static transitive org.jspecify;

    exports io.jbinder.parcel;
    exports io.jbinder.parcel.internal.buffer to
            io.jbinder.engine;
    exports io.jbinder.parcel.internal.codec to
            io.jbinder.engine;
    exports io.jbinder.parcel.internal.slot to
            io.jbinder.engine;
    exports io.jbinder.parcel.internal.text to
            io.jbinder.engine,
            io.jbinder.gateway,
            io.jbinder.servicemanager;
}
