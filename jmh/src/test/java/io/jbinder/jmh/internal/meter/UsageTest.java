package io.jbinder.jmh.internal.meter;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;

class UsageTest {
    @Test
    void countsWhatAThreadAllocatesThatStartedAfterTheMark() throws Exception {
        ExecutorService other = Executors.newSingleThreadExecutor();
        try {
            Usage.Mark mark = Usage.mark();
            byte[] allocated = other.submit(() -> new byte[8 << 20]).get();
            assertThat(mark.usageSince().heapBytes()).isGreaterThanOrEqualTo(allocated.length);
            assertThat(Usage.mark().usageSince().heapBytes()).isLessThan(allocated.length);
        } finally {
            other.shutdown();
        }
    }
}
