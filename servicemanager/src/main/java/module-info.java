/** Handle 0: names, access rules, and starting and binding services. */
@SuppressWarnings("module")
module io.jbinder.servicemanager {
    requires transitive io.jbinder.engine;

    exports io.jbinder.servicemanager;
    exports io.jbinder.servicemanager.internal.client to
            io.jbinder.gateway;
    exports io.jbinder.servicemanager.internal.config to
            io.jbinder.gateway;
    exports io.jbinder.servicemanager.internal.protocol to
            io.jbinder.gateway;
}
