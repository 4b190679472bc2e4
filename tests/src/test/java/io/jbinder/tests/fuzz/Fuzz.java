package io.jbinder.tests.fuzz;

import com.code_intelligence.jazzer.Jazzer;
import io.jbinder.tests.harness.Jvms;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Runs Jazzer on one reader. Its corpus grows under {@code target/fuzz} from run to run. */
public final class Fuzz {
    private Fuzz() {}

    /** Takes the reader's name, and the seconds to fuzz it for. */
    public static void main(String[] args) throws Exception {
        Target target = Target.valueOf(args[0].toUpperCase(Locale.ROOT));
        Path corpus = Files.createDirectories(Path.of("target", "fuzz", args[0]));
        List<byte[]> seeds = target.seeds.get();
        for (int i = 0; i < seeds.size(); i++) {
            Files.write(corpus.resolve("seed-" + i), seeds.get(i));
        }
        List<String> options = List.of("-XX:TieredStopAtLevel=4", "-XX:-OmitStackTraceInFastThrow", "-Xmx1g");
        List<String> command = Jvms.command(Jvms.CURRENT, Jvms.CLASS_PATH, options, Jazzer.class);
        command.addAll(List.of(
                "--target_class=" + target.fuzzer.getName(),
                "--instrumentation_includes=io.jbinder.parcel.**:io.jbinder.engine.**:io.jbinder.gateway.**",
                "--custom_hook_includes=io.jbinder.parcel.**:io.jbinder.engine.**",
                "--reproducer_path=" + corpus.getParent(),
                "-artifact_prefix=" + Files.createDirectories(target.findings()) + "/",
                "-max_total_time=" + (args.length > 1 ? Integer.parseInt(args[1]) : 60),
                "-max_len=4096",
                "-timeout=20",
                "-print_final_stats=1",
                corpus.toString()));
        System.exit(new ProcessBuilder(command).inheritIO().start().waitFor());
    }
}
