package io.jbinder.cli.internal;

import io.jbinder.platform.internal.jvm.JvmFlags;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "jvm-options",
        description = "Print the options without which the current java warns about the library, if any.",
        footerHeading = "%nExample:%n",
        footer = "  java $(jbinder jvm-options) -cp \"$(jbinder classpath)\" Server.java")
final class JvmOptionsCommand implements Runnable {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Override
    public void run() {
        spec.commandLine().getOut().println(String.join(" ", JvmFlags.required()));
    }
}
