package io.jbinder.cli.internal.manager;

import picocli.CommandLine.Option;

/** What {@code dumpsys} shows of each service. */
final class DumpParts {
    @Option(names = "--dump", description = "The service's own dump. The default, if nothing else is asked for.")
    boolean dump;

    @Option(names = "--pid", description = "The pid of its process.")
    boolean pid;

    @Option(names = "--stability", description = "Its stability level.")
    boolean stability;

    @Option(names = "--thread", description = "The busy threads of its pool.")
    boolean thread;

    @Option(names = "--clients", description = "The pids of the processes that hold it.")
    boolean clients;

    boolean wantsDump() {
        return dump || !(pid || stability || thread || clients);
    }

    boolean isPidAlone() {
        return pid && !(dump || stability || thread || clients);
    }
}
