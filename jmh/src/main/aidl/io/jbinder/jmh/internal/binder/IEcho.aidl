package io.jbinder.jmh.internal.binder;

import io.jbinder.jmh.internal.binder.ICallback;
import io.jbinder.jmh.internal.binder.Payload;

/** What the benchmarks call. */
interface IEcho {
    /** Reads every word, and answers with its complement. */
    void echo(inout Payload payload);

    /** Answers with as many bytes, but reads and writes only the first 64. */
    void echoHead(inout Payload payload);

    /** As echo, on arrays that are allocated for each call. */
    long[] echoArray(in long[] words);

    long sum(long a, long b, long c, long d, long e, long f, long g, long h);

    /** The service behind the plain Java interface. */
    IBinder desk();

    /** Whether the object is the one that the last call brought. */
    boolean accept(IBinder object);

    /** Asks the callback, and returns its answer. */
    long callBack(ICallback callback, long word);

    /** Holds a pool thread for a while, without using a core. */
    void block(long nanos);
}
