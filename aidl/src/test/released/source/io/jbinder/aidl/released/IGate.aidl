package io.jbinder.aidl.released;

@Descriptor("gate")
interface IGate {
    Ticket stamp(in Ticket ticket);

    oneway void count(long number, int times);
}
