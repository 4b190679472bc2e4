package io.jbinder.jmh.internal.binder;

/** An object that the caller hands to the server. */
interface ICallback {
    long invert(long word);
}
