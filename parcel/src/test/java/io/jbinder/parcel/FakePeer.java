package io.jbinder.parcel;

import io.jbinder.parcel.internal.buffer.BinderObject;
import io.jbinder.parcel.internal.buffer.Lease;
import io.jbinder.parcel.internal.buffer.ParcelObject;
import io.jbinder.parcel.internal.buffer.Placement;
import io.jbinder.parcel.internal.buffer.RemoteTarget;
import io.jbinder.platform.internal.arena.Block;
import io.jbinder.platform.internal.memory.Memory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** The engine's side of a parcel: an arena full of earlier messages, and a proxy whose holds are counted. */
final class FakePeer implements Placement, RemoteTarget {
    static final byte EARLIER = 0x5a;

    final IBinder proxy = Fixtures.proxy(this);
    final List<Integer> requests = new ArrayList<>();
    final List<Loan> blocks = new ArrayList<>();
    final AtomicInteger holds = new AtomicInteger();
    int room = Integer.MAX_VALUE;

    @Override
    public Loan place(int capacity) {
        requests.add(capacity);
        if (capacity > room) {
            return null;
        }
        blocks.add(new Loan(capacity));
        return blocks.get(blocks.size() - 1);
    }

    @Override
    public Placement placement() {
        return this;
    }

    @Override
    public BinderObject carry() {
        holds.incrementAndGet();
        return new BinderObject() {
            @Override
            public IBinder binder() {
                return proxy;
            }

            @Override
            public ParcelObject duplicate() {
                return carry();
            }

            @Override
            public void close() {
                holds.decrementAndGet();
            }
        };
    }

    @Override
    public int handle() {
        return 7;
    }

    static final class Loan implements Lease {
        final Block block;
        final ByteBuffer memory;
        final AtomicInteger releases = new AtomicInteger();
        boolean writable = true;

        Loan(int capacity) {
            block = Block.collected(capacity);
            memory = block.buffer(block.address(), capacity).order(ByteOrder.LITTLE_ENDIAN);
            Memory.fill(address(), capacity, EARLIER);
        }

        @Override
        public long address() {
            return block.address();
        }

        @Override
        public Block block() {
            return block;
        }

        @Override
        public int capacity() {
            return memory.capacity();
        }

        @Override
        public boolean isWritable() {
            return writable;
        }

        @Override
        public void release() {
            releases.incrementAndGet();
        }
    }
}
