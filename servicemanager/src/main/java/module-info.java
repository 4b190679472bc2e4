/** Handle 0: names, access rules, and starting and binding services. */
module io.jbinder.servicemanager {
    requires transitive io.jbinder.engine;

    exports io.jbinder.servicemanager;
}
