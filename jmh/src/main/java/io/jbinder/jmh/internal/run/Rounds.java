package io.jbinder.jmh.internal.run;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.jbinder.jmh.internal.benchmark.Metered;
import io.jbinder.jmh.internal.load.LoadMain;
import io.jbinder.jmh.internal.meter.Flames;
import io.jbinder.jmh.internal.rig.Jvms;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.suite.Case;
import io.jbinder.jmh.internal.suite.Suite;
import io.jbinder.jmh.internal.suite.Suites;
import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.perf.internal.run.Json;
import io.jbinder.perf.internal.run.Pair;
import io.jbinder.perf.internal.run.RunInfo;
import io.jbinder.perf.internal.run.Series;
import io.jbinder.perf.internal.turns.Player;
import io.jbinder.perf.internal.turns.Referee;
import io.jbinder.platform.internal.jvm.JvmFlags;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.results.format.ResultFormatFactory;
import org.openjdk.jmh.results.format.ResultFormatType;

/** Measures every heat once in each round, draws the curves, and delivers the run directory. */
final class Rounds {
    private final Plan plan;
    private final Suite suite;
    private final Progress progress;
    private final Player player;
    private final Path results;
    private final List<String> jvmOptions = new ArrayList<>();
    private final Set<Case> failed = new HashSet<>();
    private boolean oursFailed;

    Rounds(Plan plan, Rig.Folders scratch, Progress progress) throws IOException {
        this.plan = plan;
        this.suite = Suites.named(plan.suites());
        this.progress = progress;
        this.player = new Player(plan.referee());
        this.results = Files.createDirectory(scratch.files().resolve("results"));
        jvmOptions.add("-XX:-UsePerfData");
        jvmOptions.addAll(Conductor.scratchOptions(scratch));
        if (plan.profileEvent() != null) {
            jvmOptions.addAll(List.of(
                    "-XX:+UnlockDiagnosticVMOptions",
                    "-XX:+DebugNonSafepoints",
                    "-D" + Flames.EVENT_PROPERTY + "=" + plan.profileEvent(),
                    "-D" + Flames.FOLDER_PROPERTY + "=" + results.resolve("profiles")));
        }
        jvmOptions.addAll(plan.jvmOptions());
    }

    /** Returns false if one of our own cases failed. What was measured is kept all the same. */
    boolean run() throws IOException {
        RunInfo.capture(Path.of(plan.repository())).write(results);
        writePeers();
        List<List<List<Case>>> rounds =
                IntStream.rangeClosed(1, plan.rounds()).mapToObj(this::heatsOf).toList();
        progress.expect(
                rounds.stream().flatMap(List::stream).mapToInt(List::size).sum()
                        + suite.curves().size());
        PrintStream console = System.err;
        try (PrintStream log = new PrintStream(new FileOutputStream(log(), true), true, StandardCharsets.UTF_8)) {
            // JMH copies what a fork prints on stderr to its own.
            System.setErr(log);
            for (int round = 0; round < rounds.size(); round++) {
                measureRound(round + 1, rounds.get(round), new Forks(plan, jvmOptions, log));
            }
        } finally {
            System.setErr(console);
        }
        drawCurves();
        // Writing the report must not come between the other build's last turn and its partner.
        player.awaitTurn();
        deliver();
        return !oursFailed;
    }

    /** In every other round a heat runs backwards, so that neither side always comes first. */
    private List<List<Case>> heatsOf(int round) {
        List<List<Case>> heats = new ArrayList<>();
        for (List<Case> heat : suite.heats()) {
            List<Case> cases = new ArrayList<>(heat);
            cases.removeIf(measured -> !plan.measures(measured, round));
            if (round % 2 == 0) {
                Collections.reverse(cases);
            }
            heats.addAll(
                    plan.takesTurns()
                            ? List.of(cases)
                            : cases.stream().map(List::of).toList());
        }
        return heats;
    }

    private void measureRound(int round, List<List<Case>> heats, Forks forks) throws IOException {
        List<RunResult> measured = new ArrayList<>();
        for (List<Case> cases : heats) {
            runHeat(cases, forks)
                    .forEach((entrant, result) -> collect(entrant, result).ifPresent(measured::add));
        }
        if (!measured.isEmpty()) {
            Path file = results.resolve(String.format(Locale.ROOT, "round-%03d.json", round));
            ResultFormatFactory.getInstance(ResultFormatType.JSON, file.toString())
                    .writeOut(measured);
        }
    }

    /** The forks of cases that are compared start and warm up one after another, and then take turns. */
    private Map<Case, Future<RunResult>> runHeat(List<Case> cases, Forks forks) throws IOException {
        Map<Case, Future<RunResult>> entrants = new LinkedHashMap<>();
        Path socket = results.resolveSibling("turns");
        Player betweenIterations = plan.takesTurns() ? player : new Player(null);
        try (Referee referee = new Referee(socket, betweenIterations)) {
            for (Case entrant : cases) {
                player.awaitTurn();
                progress.step(entrant.name());
                if (!failed.contains(entrant)) {
                    FutureTask<RunResult> result = new FutureTask<>(() -> forks.measure(entrant, socket));
                    new Thread(result, "jmh").start();
                    entrants.put(entrant, result);
                    referee.admit(result);
                }
            }
            while (referee.hasPlayers()) {
                referee.lap(false);
            }
        }
        return entrants;
    }

    private Optional<RunResult> collect(Case entrant, Future<RunResult> result) {
        try {
            return Optional.of(result.get());
        } catch (ExecutionException | InterruptedException e) {
            failed.add(entrant);
            fail(entrant.name(), entrant.foreign(), Forks.cause(e));
            return Optional.empty();
        }
    }

    private void drawCurves() throws IOException {
        Series all = new Series(new ArrayList<>(), new ArrayList<>());
        List<String> options = new ArrayList<>(JvmFlags.required());
        options.add(Metered.OPENS_FOR_AERON);
        options.addAll(jvmOptions);
        for (Suite.Curve curve : suite.curves()) {
            player.awaitTurn();
            progress.step("Rising load, " + curve.title());
            List<String> arguments = List.of(
                    curve.kind(),
                    curve.title(),
                    results.toString(),
                    nanos(plan.warmUpSeconds()),
                    nanos(plan.measuredSeconds()));
            Process generator = Jvms.of(options, LoadMain.class, arguments)
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.appendTo(log()))
                    .start();
            if (generator.onExit().join().exitValue() != 0) {
                fail(curve.title(), curve.foreign(), "see " + log().getName());
                continue;
            }
            Series drawn = Series.from(Json.read(results.resolve(Series.FILE)));
            all.load().addAll(drawn.load());
            all.pool().addAll(drawn.pool());
            all.write(results);
        }
    }

    private void fail(String name, boolean foreign, String cause) {
        oursFailed |= !foreign;
        progress.note(name + (foreign ? " is missing: " : " failed: ") + Printable.of(cause));
    }

    private void writePeers() throws IOException {
        ObjectNode json = Json.versioned();
        ArrayNode pairs = json.putArray("pairs");
        suite.rows().forEach(row -> pairs.add(row.toPair().toJson()));
        Files.writeString(results.resolve(Pair.FILE), Json.pretty(json));
    }

    private void deliver() throws IOException {
        Path out = Files.createDirectories(Path.of(plan.out()));
        try (Stream<Path> files = Files.walk(results)) {
            for (Path file : files.skip(1).toList()) {
                Files.copy(file, out.resolve(results.relativize(file)));
            }
        }
    }

    private File log() {
        return results.resolve("jmh.log").toFile();
    }

    private static String nanos(double seconds) {
        return String.valueOf(Math.round(seconds * 1e9));
    }
}
