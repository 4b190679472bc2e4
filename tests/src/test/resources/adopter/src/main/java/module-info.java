module demo {
    requires io.jbinder.parcel;
    requires io.jbinder.engine;
    requires io.jbinder.servicemanager;
    requires static org.jspecify;
}
