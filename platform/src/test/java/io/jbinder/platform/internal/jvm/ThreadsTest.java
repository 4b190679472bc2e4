package io.jbinder.platform.internal.jvm;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ThreadsTest {
    @Test
    void aThreadThatHasHardlyBegunIsWaitedFor() throws Exception {
        for (int i = 0; i < 200; i++) {
            Thread thread = Threads.newDaemon("brief", () -> {});
            long patience = Deadlines.after(Threads.TIME_TO_END);
            thread.start();

            Threads.letIdleOnesEnd();

            assertThat(!thread.isAlive() || Deadlines.isOver(patience))
                    .as("it has ended, or has had all its time")
                    .isTrue();
            thread.join();
        }
    }
}
