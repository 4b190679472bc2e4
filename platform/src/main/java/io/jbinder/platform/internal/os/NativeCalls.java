package io.jbinder.platform.internal.os;

import java.io.FileDescriptor;

/** Calls C functions whose arguments and result are integers. Public because another class loader implements it. */
public interface NativeCalls {
    /** The address of a function of the C library, or 0. */
    long find(String function);

    /** A function that takes fewer arguments ignores the rest. */
    long call(long function, long a, long b, long c, long d, long e, long f);

    /** What this thread's last call left in {@code errno}. */
    int errno();

    // For a JVM without Unsafe.

    int numberOf(FileDescriptor descriptor);

    void setNumber(FileDescriptor descriptor, int number);
}
