package io.jbinder.engine.internal.wire.allocator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BestFitAllocatorTest {
    private static final int CAPACITY = 1 << 16;

    /** The model is one bit for each taken byte. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void behavesAsASimpleModel(long seed) {
        Random random = new Random(seed);
        BestFitAllocator allocator = new BestFitAllocator(CAPACITY);
        BitSet taken = new BitSet();
        List<Integer> live = new ArrayList<>();
        for (int step = 0; step < 10_000; step++) {
            if (!live.isEmpty() && random.nextInt(100) < (step / 1000 % 2 == 0 ? 35 : 65)) {
                int block = live.remove(random.nextInt(live.size()));
                taken.clear(allocator.offsetOf(block), allocator.offsetOf(block) + allocator.sizeOf(block));
                allocator.free(block);
                continue;
            }
            int size = random.nextInt(1 << random.nextInt(13));
            int needed = Math.max(8, (size + 7) / 8 * 8);
            Set<Integer> best = startsOfSmallestGaps(taken, needed);
            int block = allocator.allocate(size);
            assertThat(block == BestFitAllocator.NO_BLOCK).isEqualTo(best.isEmpty());
            if (block != BestFitAllocator.NO_BLOCK) {
                assertThat(best).contains(allocator.offsetOf(block));
                assertThat(allocator.sizeOf(block)).isEqualTo(needed);
                taken.set(allocator.offsetOf(block), allocator.offsetOf(block) + needed);
                live.add(block);
            }
        }
        live.forEach(allocator::free);
        assertThat(allocator.sizeOf(allocator.allocate(CAPACITY))).isEqualTo(CAPACITY);
    }

    @Test
    void refusesWhatCannotFitAndADoubleFree() {
        BestFitAllocator allocator = new BestFitAllocator(64);
        assertThat(allocator.allocate(Integer.MAX_VALUE)).isEqualTo(BestFitAllocator.NO_BLOCK);
        int block = allocator.allocate(1);
        allocator.free(block);
        assertThatThrownBy(() -> allocator.free(block)).isInstanceOf(IllegalStateException.class);
    }

    private static Set<Integer> startsOfSmallestGaps(BitSet taken, int needed) {
        TreeMap<Integer, Set<Integer>> gaps = new TreeMap<>();
        int start = taken.nextClearBit(0);
        while (start < CAPACITY) {
            int end = taken.nextSetBit(start) < 0 ? CAPACITY : taken.nextSetBit(start);
            gaps.computeIfAbsent(end - start, size -> new HashSet<>()).add(start);
            start = taken.nextClearBit(end);
        }
        return gaps.ceilingKey(needed) == null
                ? Set.of()
                : gaps.ceilingEntry(needed).getValue();
    }
}
