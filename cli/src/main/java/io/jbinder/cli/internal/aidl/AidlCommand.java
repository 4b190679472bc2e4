package io.jbinder.cli.internal.aidl;

import io.jbinder.aidl.internal.compiler.AidlCompiler;
import io.jbinder.aidl.internal.compiler.CompilationException;
import io.jbinder.aidl.internal.model.Version;
import io.jbinder.aidl.internal.processor.ProcessorPath;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code jbinder aidl}. */
@Command(
        name = "aidl",
        description = "Compile AIDL files to Java.",
        customSynopsis = {"jbinder aidl [-I DIR]... -o OUT [OPTIONS] FILE...", "       jbinder aidl --processor-path"},
        footerHeading = "%nExamples:%n",
        footer = {
            "  jbinder aidl -I src -o gen src/demo/IEcho.aidl",
            "  javac -cp \"$(jbinder classpath)\" \\",
            "    --processor-path \"$(jbinder aidl --processor-path)\" Greeter.java"
        })
public final class AidlCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Option(
            names = {"-I", "--include"},
            paramLabel = "DIR",
            description = "Look up imports below DIR.")
    List<Path> includes = new ArrayList<>();

    @Option(
            names = {"-p", "--preprocessed"},
            paramLabel = "FILE",
            description = "Read declarations, such as 'parcelable a.b.C;', whose types need no import.")
    List<Path> declarationFiles = new ArrayList<>();

    @Option(
            names = {"-o", "--out"},
            paramLabel = "OUT",
            description = "Write the Java files below OUT.")
    @Nullable
    Path out;

    @Option(names = "--interface-version", paramLabel = "N", description = "Give interfaces getInterfaceVersion().")
    int version;

    @Option(names = "--interface-hash", paramLabel = "TEXT", description = "Give interfaces getInterfaceHash().")
    String hash = "";

    @Option(names = "--processor-path", description = "Print the path of the processor for Java interfaces.")
    boolean processorPath;

    @Parameters(paramLabel = "FILE", description = "An AIDL file, or a directory for all those below it.")
    List<Path> inputs = new ArrayList<>();

    @Override
    public Integer call() {
        if (processorPath) {
            spec.commandLine().getOut().println(ProcessorPath.get());
            return 0;
        }
        if (out == null || inputs.isEmpty()) {
            throw new ParameterException(spec.commandLine(), "Expected -o OUT and at least one FILE");
        }
        if (version < 0) {
            throw new ParameterException(spec.commandLine(), "--interface-version cannot be negative: " + version);
        }
        try {
            if (new AidlCompiler(includes, declarationFiles, new Version(version, hash))
                    .compile(inputs, out)
                    .isEmpty()) {
                spec.commandLine().getErr().println("jbinder aidl: nothing to generate from these files");
            }
            return 0;
        } catch (CompilationException e) {
            spec.commandLine().getErr().println(e.getMessage());
            return 1;
        }
    }
}
