package io.jbinder.tests.guest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.transport.Spinner;
import io.jbinder.platform.internal.os.Cores;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** Under a quota, waits that spinning does not shorten mostly go without it. */
class FrugalWaitTest extends InNewJvm {
    private static final int WAITS = 1000;

    @Test
    void aJvmWithOneProcessorSpinsInFewOfItsWaits() throws Exception {
        assertThat(Integer.parseInt(
                        run(Waiting.class, "-XX:ActiveProcessorCount=1").get(0)))
                .isBetween(1, WAITS / 2);
    }

    @Test
    void oneWithCoresToSpareSpinsInAll() throws Exception {
        assumeTrue(Spinner.hasCoreToSpare() && !Cores.areRationed(), "needs two cores and no quota");
        assertThat(run(Waiting.class)).containsExactly(String.valueOf(WAITS));
    }

    static final class Waiting {
        public static void main(String[] args) {
            Spinner spinner = new Spinner(false);
            int spun = 0;
            for (int i = 0; i < WAITS; i++) {
                spinner.begin(ProcessConfig.WaitMode.ADAPTIVE);
                spun += spinner.spin() ? 1 : 0;
                // What is waited for comes too late, however the machine schedules this thread.
                LockSupport.parkNanos(spinner.elapsedNs() == 0 && spinner.spin() ? 300_000 : 0);
                while (spinner.spin()) {
                    Thread.onSpinWait();
                }
                spinner.end();
            }
            System.out.println(spun);
        }
    }
}
