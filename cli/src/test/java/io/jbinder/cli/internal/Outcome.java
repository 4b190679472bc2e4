package io.jbinder.cli.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;

/** What a command printed, and how it ended. */
public record Outcome(int status, String out, String err) {
    /** Runs the command in this JVM. */
    public static Outcome of(Object... args) {
        return ofCommand(
                Main.commandLine(), Stream.of(args).map(String::valueOf).toArray(String[]::new));
    }

    public JsonNode json() throws IOException {
        return new ObjectMapper().readTree(out);
    }

    static Outcome ofCommand(CommandLine command, String... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = command.setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(args);
        return new Outcome(status, out.toString(), err.toString());
    }

    static Outcome of(Process process) throws Exception {
        CompletableFuture<String> err = CompletableFuture.supplyAsync(
                () -> process.errorReader().lines().collect(Collectors.joining("\n")),
                task -> new Thread(task).start());
        String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Outcome(process.waitFor(), out, err.get());
    }
}
