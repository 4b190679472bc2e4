package io.jbinder.parcel;

import com.sun.management.ThreadMXBean;
import io.jbinder.parcel.internal.buffer.RemoteTarget;
import io.jbinder.platform.internal.memory.Memory;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Proxy;
import java.util.HexFormat;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Values and stand-ins that the tests share. */
final class Fixtures {
    private Fixtures() {}

    static String hex(Consumer<Parcel> writer) {
        try (Parcel parcel = Parcel.obtain()) {
            writer.accept(parcel);
            return HexFormat.of().formatHex(parcel.marshall());
        }
    }

    static Parcel fromHex(String hex) {
        byte[] bytes = HexFormat.of().parseHex(hex.replaceAll("\\s", ""));
        return fromBytes(bytes, bytes.length);
    }

    static Parcel fromBytes(byte[] bytes, int length) {
        Parcel parcel = Parcel.obtain();
        parcel.unmarshall(bytes, 0, length);
        parcel.setDataPosition(0);
        return parcel;
    }

    /** A rewound parcel with what the writer wrote. */
    static Parcel written(Consumer<Parcel> writer) {
        Parcel parcel = Parcel.obtain();
        writer.accept(parcel);
        parcel.setDataPosition(0);
        return parcel;
    }

    /** The memory as it is, which is what a peer would see. */
    static byte[] memory(long address, int length) {
        byte[] bytes = new byte[length];
        Memory.copyToArray(address, bytes, 0, length);
        return bytes;
    }

    static IBinder localBinder() {
        return binder(null, IBinder.class);
    }

    static IBinder proxy(RemoteTarget target) {
        return binder(target, IBinder.class, RemoteTarget.class);
    }

    static long allocatedBy(Runnable work) {
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        work.run();
        return threads.getCurrentThreadAllocatedBytes() - before;
    }

    static void collectUntil(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            System.gc();
            Thread.sleep(10);
        }
    }

    private static IBinder binder(RemoteTarget target, Class<?>... types) {
        return (IBinder) Proxy.newProxyInstance(
                Fixtures.class.getClassLoader(), types, (self, method, args) -> switch (method.getName()) {
                    case "equals" -> self == args[0];
                    case "hashCode" -> System.identityHashCode(self);
                    case "toString" -> "binder";
                    default -> method.invoke(target, args);
                });
    }
}
