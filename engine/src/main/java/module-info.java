/** The driver: processes, their objects and their calls. */
@SuppressWarnings({"module", "requires-automatic", "requires-transitive-automatic"})
module io.jbinder.engine {
    requires transitive io.jbinder.parcel;
    // As an automatic module, it lets users read Agrona under whichever name their version has.
    requires transitive io.jbinder.platform;
    requires static jdk.jfr;
    requires static org.agrona;

    exports io.jbinder.engine;
    exports io.jbinder.engine.internal.seam to
            io.jbinder.gateway,
            io.jbinder.servicemanager;
}
