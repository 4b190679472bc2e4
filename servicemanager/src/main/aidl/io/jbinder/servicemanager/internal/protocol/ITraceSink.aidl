package io.jbinder.servicemanager.internal.protocol;

oneway interface ITraceSink {
    /** The count is of calls that were left out since the last batch, because the sink fell behind. */
    void onCalls(in TracedCall[] calls, long dropped);
}
