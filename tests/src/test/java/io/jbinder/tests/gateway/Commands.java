package io.jbinder.tests.gateway;

import java.io.IOException;
import java.nio.charset.StandardCharsets;

/** Runs the programs that set a test up. */
final class Commands {
    private Commands() {}

    static void run(String... command) throws Exception {
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException(String.join(" ", command) + ": " + output);
        }
    }

    static boolean works(String... command) throws Exception {
        try {
            run(command);
            return true;
        } catch (IOException e) {
            return false;
        }
    }
}
