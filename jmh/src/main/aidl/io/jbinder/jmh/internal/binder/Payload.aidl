package io.jbinder.jmh.internal.binder;

parcelable Payload;
