package io.jbinder.aidl.sample;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.jbinder.aidl.support.TwoProcesses;
import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.Oneway;
import io.jbinder.parcel.RemoteException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Counts the bytes that the caller and the serving threads allocate. */
class AllocationTest {
    private static final int CALLS = 5000;
    private static final int MAX_ROUNDS = 100;
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    @AutoClose
    private final TwoProcesses processes = new TwoProcesses();

    private final Set<Thread> involved = ConcurrentHashMap.newKeySet();

    @BinderInterface
    interface Adder {
        long add(int a, long b, boolean negate) throws RemoteException;
    }

    @BinderInterface
    interface Sink {
        @Oneway
        void put(int a, long b) throws RemoteException;
    }

    private long add(int a, long b, boolean negate) {
        involved.add(Thread.currentThread());
        return negate ? -a - b : a + b;
    }

    @Test
    void primitivesThroughAidlAllocateNothing() throws RemoteException {
        IStudio studio = IStudio.Stub.asInterface(processes.serve(new IStudio.Delegator(new IStudio.Default() {
            @Override
            public long add(int a, long b, boolean negate) {
                return AllocationTest.this.add(a, b, negate);
            }
        })));
        assertThat(bytesPerCall(studio::add)).isZero();
    }

    @Test
    void primitivesThroughAJavaInterfaceAllocateNothing() throws RemoteException {
        Adder adder =
                AllocationTest_AdderStub.asInterface(processes.serve(AllocationTest_AdderStub.asBinder(this::add)));
        assertThat(bytesPerCall(adder)).isZero();
    }

    @Test
    void primitivesInOnewayCallsAllocateNothing() throws RemoteException {
        AtomicLong last = new AtomicLong();
        Sink sink = AllocationTest_SinkStub.asInterface(
                processes.serve(AllocationTest_SinkStub.asBinder((a, b) -> last.set(add(a, b, false)))));
        Adder sendAndAwait = (a, b, negate) -> {
            sink.put(a, b);
            while (a % 50 == 49 && last.get() != a + b) {
                Thread.yield();
            }
            return a + b;
        };

        assertThat(bytesPerCall(sendAndAwait)).isZero();
    }

    /** The best round: the first loads classes, and any may bring in another of the pool, which sets itself up. */
    private long bytesPerCall(Adder adder) throws RemoteException {
        involved.add(Thread.currentThread());
        long best = Long.MAX_VALUE;
        for (int round = 0; round < MAX_ROUNDS && best >= CALLS; round++) {
            long before = allocated();
            long sum = 0;
            for (int i = 0; i < CALLS; i++) {
                sum += adder.add(i, 1000, false);
            }
            best = Math.min(best, allocated() - before);
            assertThat(sum).isEqualTo(CALLS * 1000L + CALLS * (CALLS - 1L) / 2);
        }
        assertThat(involved).hasSizeGreaterThan(1);
        return best / CALLS;
    }

    private long allocated() {
        return Arrays.stream(THREADS.getThreadAllocatedBytes(
                        involved.stream().mapToLong(Thread::getId).toArray()))
                .sum();
    }
}
