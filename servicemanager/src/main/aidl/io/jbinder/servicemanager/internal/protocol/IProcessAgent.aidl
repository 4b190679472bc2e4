package io.jbinder.servicemanager.internal.protocol;

/** What the manager has to say to a process. */
oneway interface IProcessAgent {
    /** The publication has been replaced or has died, and must not be restored. */
    void onWithdrawn(String key, long serial);

    /** Only an object's owner knows who holds it. */
    void countHolders(String name, long question);
}
