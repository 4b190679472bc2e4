package io.jbinder.tests.races;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openjdk.jcstress.infra.runners.TestList;

class RacesTest {
    @Test
    @Timeout(600)
    void noRaceHasAForbiddenOutcome(@TempDir Path directory) throws Exception {
        assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "a race needs two cores");
        Path log = directory.resolve("log");
        Process jcstress = Races.command(300, ".")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            int status = jcstress.waitFor();

            String output = Files.readString(log);
            assertThat(status).as(output).isZero();
            // jcstress is content with a test that never ran.
            assertThat(TestList.tests())
                    .isNotEmpty()
                    .allSatisfy(race -> assertThat(output).contains("[OK] " + race));
        } finally {
            jcstress.descendants().forEach(ProcessHandle::destroyForcibly);
            jcstress.destroyForcibly();
        }
    }
}
