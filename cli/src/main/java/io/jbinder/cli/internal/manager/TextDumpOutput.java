package io.jbinder.cli.internal.manager;

import io.jbinder.parcel.internal.text.Printable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import picocli.CommandLine;

/**
 * Android's output.
 *
 * @param framed whether each service gets a header and a footer
 * @param level what goes before the name in a header
 */
record TextDumpOutput(CommandLine command, boolean binary, boolean framed, String level) implements DumpOutput {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss", Locale.ROOT);

    @Override
    public void list(List<String> names, Set<String> skipped) {
        line("Currently running services:");
        names.forEach(name -> line("  " + Printable.of(name) + (skipped.contains(name) ? " (skipped)" : "")));
    }

    @Override
    public void missing(String name) {
        complain("Can't find service: " + name);
    }

    @Override
    public void begin(String name) {
        if (framed) {
            line("-".repeat(79));
            line("DUMP OF SERVICE " + level + Printable.of(name) + ":");
        }
    }

    @Override
    public void fact(String key, Object value, String text) {
        line(text);
    }

    @Override
    public void line(String text) {
        command.getOut().println(text);
    }

    @Override
    public void copy(InputStream dump) throws IOException {
        command.getOut().flush();
        if (binary && !Terminal.isStandardOutput()) {
            dump.transferTo(System.out);
            System.out.flush();
            return;
        }
        Reader text = new InputStreamReader(dump, StandardCharsets.UTF_8);
        char[] buffer = new char[8192];
        String held = "";
        for (int count = text.read(buffer); count > 0; count = text.read(buffer)) {
            // A carriage return is harmless only before a line feed, which may be in the next read.
            String chunk = held + new String(buffer, 0, count);
            held = chunk.endsWith("\r") ? "\r" : "";
            command.getOut().print(Terminal.harmless(chunk.substring(0, chunk.length() - held.length())));
            command.getOut().flush();
        }
        command.getOut().print(Terminal.harmless(held));
    }

    @Override
    public void timedOut(String name, Duration timeout) {
        for (int times = binary ? 1 : 2; times > 0; times--) {
            line("\n*** SERVICE '" + Printable.of(name) + "' DUMP TIMEOUT (" + timeout.toMillis()
                    + "ms) EXPIRED ***\n");
        }
    }

    @Override
    public void failed(String name, String cause) {
        complain("Error with service '" + name + "' while dumping: " + cause);
    }

    @Override
    public void end(String name, Duration elapsed) {
        if (framed) {
            line(String.format(
                    Locale.ROOT,
                    "--------- %.3fs was the duration of dumpsys %s, ending at: %s",
                    elapsed.toNanos() / 1e9,
                    Printable.of(name),
                    TIME.format(LocalDateTime.now(ZoneId.systemDefault()))));
        }
    }

    @Override
    public void finish() {
        command.getOut().flush();
    }

    private void complain(String message) {
        command.getOut().flush();
        command.getErr().println(Printable.of(message));
    }
}
