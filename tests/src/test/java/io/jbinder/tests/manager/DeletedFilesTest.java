package io.jbinder.tests.manager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.Driver;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.tests.faults.Confined;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.JvmActor;
import io.jbinder.tests.harness.Warnings;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A world outlives the deletion of its files. */
class DeletedFilesTest extends ManagedWorld {
    @ParameterizedTest
    @ValueSource(strings = {"manager.lock", "manager"})
    void aSecondManagerIsRefusedAndTheFilePutBack(String file) throws Exception {
        Actor manager = manager();
        serve("a", 1);
        Files.delete(world.directory().resolve(file));

        assertThatThrownBy(() -> ServiceManager.host(world.driver().open())).hasMessageContaining("already running");

        assertThat(answerOf("a")).isOne();
        manager.run(stage -> Warnings.await("have been put back"));
    }

    @Test
    void withAllOfThemGoneEachProcessPutsItsOwnBack() throws Exception {
        manager();
        Actor server = serve("a", 1);

        deleteAllFiles();

        server.run(stage -> Warnings.await("was deleted, and has been put back"));
        assertThat(answerOf("a")).isOne();
        assertThatThrownBy(() -> ServiceManager.host(world.driver().open())).hasMessageContaining("already running");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aManagerThatAnotherHasReplacedMeanwhileSaysSo(boolean wholeDirectory) throws Exception {
        JvmActor first = (JvmActor) manager();
        first.signal("STOP");
        if (wholeDirectory) {
            world.deleteDirectory();
            Files.createDirectory(world.directory());
        } else {
            deleteAllFiles();
        }
        ServiceManager.host(world.me());

        first.signal("CONT");

        first.run(stage -> Warnings.await("Two service managers serve " + stage.driver()));
    }

    @Test
    void systemdsCleanerPassesALivingWorldBy() throws Exception {
        Confined.assumeRuns(List.of("systemd-tmpfiles", "--version"));
        Path parent = Files.createDirectory(files.resolve("t"));
        Path directory = parent.resolve("w");
        Path rule = Files.writeString(files.resolve("rule.conf"), "d " + parent + " - - - 0\n");
        try (Driver driver = Driver.at(directory)) {
            ServiceManager.host(driver.open());
            String[] living = directory.toFile().list();
            Path stale = Files.createFile(parent.resolve("stale"));

            clean(rule);

            assertThat(stale).doesNotExist();
            assertThat(directory.toFile().list()).hasSize(3).containsExactlyInAnyOrder(living);
        }
        clean(rule);
        assertThat(directory).doesNotExist();
    }

    private static void clean(Path rule) throws Exception {
        ProcessBuilder cleaner =
                new ProcessBuilder("systemd-tmpfiles", "--clean", rule.toString()).redirectErrorStream(true);
        Process run = cleaner.start();
        String output = new String(run.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(run.waitFor()).as(output).isZero();
    }

    private void deleteAllFiles() {
        Stream.of(world.directory().toFile().listFiles()).forEach(File::delete);
    }
}
