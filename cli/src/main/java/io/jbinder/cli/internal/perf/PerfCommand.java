package io.jbinder.cli.internal.perf;

import picocli.CommandLine.Command;

/** {@code jbinder perf}. */
@Command(
        name = "perf",
        description = "Records, compares and draws JMH results, ours or any project's.",
        subcommands = {RecordCommand.class, CompareCommand.class, AbCommand.class, ReportCommand.class})
public final class PerfCommand {
    static final String DEFAULT_HISTORY = "perf-history";
}
