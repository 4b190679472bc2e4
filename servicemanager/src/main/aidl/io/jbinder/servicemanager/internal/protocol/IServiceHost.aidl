package io.jbinder.servicemanager.internal.protocol;

/** The process of a package of bound services. */
oneway interface IServiceHost {
    void bind(String className, @nullable String action, boolean autoCreate, IBindingClient client);
    void unbind(IBindingClient client);
}
