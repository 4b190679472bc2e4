package io.jbinder.aidl.released;

parcelable Ticket {
    long number;
    String holder;
}
