package io.jbinder.platform.internal.memory;

import java.io.FileDescriptor;
import java.util.Objects;

/** The number inside a {@link FileDescriptor}, which the JDK does not show. Only if {@link Memory#usesUnsafe()}. */
public final class DescriptorField {
    private static final long OFFSET = UnsafeMemory.offsetOf(FileDescriptor.class, "fd");

    private DescriptorField() {}

    public static int get(FileDescriptor descriptor) {
        return UnsafeMemory.UNSAFE.getIntVolatile(Objects.requireNonNull(descriptor), OFFSET);
    }

    public static void set(FileDescriptor descriptor, int number) {
        UnsafeMemory.UNSAFE.putIntVolatile(Objects.requireNonNull(descriptor), OFFSET, number);
    }
}
