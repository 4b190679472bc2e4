package io.jbinder.servicemanager;

/** Hears of the objects that are registered under a name. */
oneway interface IServiceCallback {
    /** The name stands for this object now. Removal is not announced: link to the object's death for that. */
    void onRegistration(String name, IBinder binder);
}
