package io.jbinder.tests.fuzz;

import io.jbinder.engine.internal.transport.unix.HandshakeFuzzer;
import io.jbinder.tests.gateway.FrameFuzzer;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/** The readers that are fuzzed. */
enum Target {
    PARCEL(ParcelFuzzer.class, ParcelFuzzer::run, ParcelFuzzer::seeds),
    COMMAND(CommandFuzzer.class, CommandFuzzer::run, CommandSeeds::all),
    HANDSHAKE(HandshakeFuzzer.class, HandshakeFuzzer::run, HandshakeFuzzer::seeds),
    FRAME(FrameFuzzer.class, FrameFuzzer::run, FrameFuzzer::seeds);

    /** Throws on a fault, and otherwise returns whether the input was taken as well-formed. */
    interface Runner {
        boolean run(byte[] input) throws Exception;
    }

    final Class<?> fuzzer;
    final Runner runner;
    final Supplier<List<byte[]>> seeds;

    Target(Class<?> fuzzer, Runner runner, Supplier<List<byte[]>> seeds) {
        this.fuzzer = fuzzer;
        this.runner = runner;
        this.seeds = seeds;
    }

    /** Where Jazzer saves an input that fails, and so makes it a test. */
    Path findings() {
        return Path.of("src", "test", "fuzz", name().toLowerCase(Locale.ROOT));
    }
}
