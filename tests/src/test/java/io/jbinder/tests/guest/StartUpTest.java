package io.jbinder.tests.guest;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.Driver;
import io.jbinder.parcel.Parcel;
import io.jbinder.tests.harness.Jvms;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

/** The first use, in JVMs and on machines that make it hard. */
class StartUpTest extends InNewJvm {
    @Test
    void inAShutdownHook() throws Exception {
        assertThat(run(InHook.class)).containsExactly("CHRONICLE_BYTES");
    }

    @Test
    void onAnInterruptedThread() throws Exception {
        assertThat(run(Interrupted.class)).containsExactly("still interrupted: true", "CHRONICLE_BYTES");
    }

    @Test
    void inARuntimeWithoutWhatChronicleNeeds() throws Exception {
        assertThat(run(Stay.class, "--limit-modules=java.base,jdk.unsupported")).containsExactly("JDK");
    }

    @Test
    void inARuntimeOfJavaBaseAlone() throws Exception {
        String options = "--limit-modules=java.base";

        assertThat(run(command(jdk24OrLater(), Jvms.CLASS_PATH, Stay.class, options)))
                .containsExactly("JDK");
    }

    @Test
    void withNoDirectMemoryToSpare() throws Exception {
        assertThat(run(HoldsParcels.class, "-XX:MaxDirectMemorySize=200k")).containsExactly("CHRONICLE_BYTES");
    }

    @Test
    void withUnsafeDenied() throws Exception {
        String deny = "--sun-misc-unsafe-memory-access=deny";

        assertThat(run(command(jdk24OrLater(), Jvms.CLASS_PATH, Stay.class, deny)))
                .containsExactly("JDK");
    }

    @Test
    void anOldJdkWithoutUnsafeIsToldOfTheModule() throws Exception {
        Assumptions.assumeTrue(Jvms.CURRENT.version() < 22, "this JDK does without it");

        assertThat(run(EveryWayIn.class, "--limit-modules=java.base"))
                .hasSize(3)
                .allMatch(line -> line.startsWith("JBinder needs the module jdk.unsupported"));
    }

    @Test
    void aJvmThatDeniesEverythingIsToldOfTheOption() throws Exception {
        List<String> command = command(
                jdk24OrLater(),
                Jvms.CLASS_PATH,
                EveryWayIn.class,
                "--sun-misc-unsafe-memory-access=deny",
                "--illegal-native-access=deny");
        command.remove("--enable-native-access=ALL-UNNAMED");

        assertThat(run(command)).hasSize(3).allMatch(line -> line.endsWith("--enable-native-access=ALL-UNNAMED"));
    }

    @Test
    void theEmbeddedDriverLoadsNoNativeCode() throws Exception {
        assertThat(run(LooksForStub.class)).containsExactly("embedded: false", "shared: true");
    }

    @Test
    void aFolderThatIsMissingAtFirstIsTriedAgain() throws Exception {
        Path late = root.resolve("late");

        List<String> output = run(Retries.class, "-Djbinder.nativeDir=" + late);

        assertThat(output).hasSize(2).endsWith("CHRONICLE_BYTES");
        assertThat(output.get(0)).contains("from " + late, "-Djbinder.nativeDir=FOLDER");
    }

    @Test
    void aNoexecTempDirectoryHasAWayOut() throws Exception {
        assumeRuns("unshare", "-m", "mount", "-t", "tmpfs", "none", temp.toString());
        List<String> command = new ArrayList<>(List.of(
                "unshare", "-m", "sh", "-c", "mount -t tmpfs -o noexec none $0 && exec \"$@\"", temp.toString()));
        command.addAll(command(Jvms.CURRENT, Jvms.CLASS_PATH, Retries.class));

        List<String> output = run(command);

        assertThat(output).hasSize(2).endsWith("CHRONICLE_BYTES");
        assertThat(output.get(0)).contains("from " + temp, "noexec", "-Djbinder.nativeDir=FOLDER");
        assertThat(work).isEmptyDirectory();
    }

    @Test
    void aSwitchWithAnotherValueIsRefused() throws Exception {
        assertThat(run(EveryWayIn.class, "-Djbinder.setAffinity=off"))
                .containsExactly(
                        "-Djbinder.setAffinity: expected one of [true, false]",
                        "-Djbinder.setAffinity: expected one of [true, false]");
    }

    static final class HoldsParcels {
        public static void main(String[] args) throws Exception {
            List<Parcel> held = Stream.generate(Parcel::obtain).limit(1000).toList();
            Stay.main(args);
            held.forEach(Parcel::recycle);
        }
    }

    static final class InHook {
        public static void main(String[] args) {
            Runtime.getRuntime().addShutdownHook(new Thread(new FutureTask<>(() -> {
                Stay.main(args);
                return null;
            })));
        }
    }

    static final class Interrupted {
        public static void main(String[] args) throws Exception {
            Thread.currentThread().interrupt();
            try (Driver driver = Driver.at(Path.of(args[0]))) {
                driver.open();
            }
            System.out.println("still interrupted: " + Thread.interrupted());
            Stay.main(args);
        }
    }

    static final class EveryWayIn {
        public static void main(String[] args) {
            for (Runnable way :
                    List.<Runnable>of(Driver::embedded, () -> Driver.at(Path.of(args[0])), Parcel::obtain)) {
                try {
                    way.run();
                } catch (IllegalStateException | IllegalArgumentException e) {
                    System.out.println(e.getMessage());
                }
            }
        }
    }

    static final class LooksForStub {
        public static void main(String[] args) throws Exception {
            Stay.in(Driver.embedded());
            System.out.println("embedded: " + hasStub());
            Stay.in(Driver.at(Path.of(args[0])));
            System.out.println("shared: " + hasStub());
        }

        private static boolean hasStub() throws IOException {
            return Files.readString(Path.of("/proc/self/maps")).contains(System.getProperty("java.io.tmpdir"));
        }
    }

    static final class Retries {
        public static void main(String[] args) throws Exception {
            Path world = Path.of(args[0]);
            Stay.in(Driver.embedded());
            try {
                Driver.at(world);
            } catch (IllegalStateException e) {
                System.out.println(e.getMessage());
            }
            System.setProperty("jbinder.nativeDir", world.getParent().toString());
            Stay.main(args);
        }
    }
}
