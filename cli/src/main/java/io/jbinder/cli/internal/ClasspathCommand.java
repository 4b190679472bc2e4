package io.jbinder.cli.internal;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "classpath",
        description = "Print the library's class path.",
        footerHeading = "%nExample:%n",
        footer = "  javac -cp \"$(jbinder classpath)\" Server.java")
final class ClasspathCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Override
    public Integer call() throws IOException {
        spec.commandLine().getOut().println(Installation.libraryClassPath());
        return 0;
    }
}
