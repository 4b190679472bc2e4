package io.jbinder.parcel;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.os.JvmFlags;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class JvmFlagsTest {
    /** Prints what each way into the library does. */
    static final class Child {
        public static void main(String[] args) {
            for (Runnable use : List.<Runnable>of(Parcel::obtain, Parcel::obtain, ParcelBuffer::newUnpooledParcel)) {
                try {
                    use.run();
                    System.out.println("ok");
                } catch (IllegalStateException e) {
                    System.out.println(e.getMessage());
                }
            }
        }
    }

    private static List<String> run(List<String> flags) throws Exception {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(flags);
        command.addAll(List.of(
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Child.class.getName()));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        Process child = builder.start();
        try (var output = child.inputReader()) {
            return output.lines().toList();
        } finally {
            child.destroyForcibly().waitFor();
        }
    }

    @Test
    void everyUseWithoutTheFlagsNamesThem() throws Exception {
        assertThat(run(List.of()))
                .hasSize(3)
                .containsOnly("JBinder needs these JVM options: " + String.join(" ", JvmFlags.required()));
    }

    @Test
    void theNamedFlagsAreEnough() throws Exception {
        assertThat(JvmFlags.required()).startsWith("--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED");
        assertThat(run(JvmFlags.required())).containsExactly("ok", "ok", "ok");
    }
}
