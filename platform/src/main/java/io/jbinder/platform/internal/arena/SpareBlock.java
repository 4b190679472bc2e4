package io.jbinder.platform.internal.arena;

import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Where an owner keeps a block for its next use. Any thread may take all such blocks away, and free them. */
public final class SpareBlock {
    private static final Set<SpareBlock> ALL = Collections.newSetFromMap(new WeakHashMap<>());

    private final AtomicReference<@Nullable Block> kept = new AtomicReference<>();

    public SpareBlock() {
        synchronized (ALL) {
            ALL.add(this);
        }
    }

    public static void freeAll() {
        synchronized (ALL) {
            ALL.forEach(spare -> spare.keep(null));
        }
    }

    public @Nullable Block take() {
        return kept.getAndSet(null);
    }

    /** Frees the block that was kept before. */
    public void keep(@Nullable Block block) {
        Block before = kept.getAndSet(block);
        if (before != null) {
            before.free();
        }
    }

    public long size() {
        Block block = kept.get();
        return block == null ? 0 : block.size();
    }
}
