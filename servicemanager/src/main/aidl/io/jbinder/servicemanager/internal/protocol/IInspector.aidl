package io.jbinder.servicemanager.internal.protocol;

/** A view into one process. To hold it is to be allowed: the manager hands it out by its policy. */
interface IInspector {
    ProcessStats stats();
    int[] holderPids(IBinder service);

    /** Reports each call that the process serves, until the sink's process ends. */
    void trace(ITraceSink sink);
}
