package io.jbinder.perf.internal.compare;

import io.jbinder.perf.internal.peers.Peers;
import io.jbinder.perf.internal.run.BenchmarkId;
import io.jbinder.perf.internal.run.MetricNames;
import io.jbinder.perf.internal.run.Result;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.Spellings;
import io.jbinder.perf.internal.stats.Estimate;
import io.jbinder.perf.internal.stats.Holm;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Makes one comparison: measures every change first, then decides on all of them together. */
final class Judge {
    // The 5% chance of a false finding is split, so that adding percentiles does not blunt the main metrics' tests.
    private static final double MAIN_ALPHA = 0.04;
    private static final double OTHER_ALPHA = 0.01;
    private static final String FAR_TAIL = "p99.9";
    private static final List<String> JUDGED =
            List.of(MetricNames.SCORE, MetricNames.MEDIAN, "p99", FAR_TAIL, MetricNames.CPU, MetricNames.ALLOCATION);

    private final List<Run> earlier;
    private final Run now;
    private final double threshold;
    private final boolean paired;
    private final Peers peers;
    private final List<Trial> trials = new ArrayList<>();
    private final Map<BenchmarkId, List<Finding>> findings = new LinkedHashMap<>();
    private final Warnings warnings;

    Judge(List<Run> earlier, Run now, double threshold, boolean paired) {
        this.earlier = earlier.stream().map(run -> Spellings.align(run, now)).toList();
        this.now = now;
        this.threshold = threshold;
        this.paired = paired;
        this.peers = Peers.of(
                now.pairs().isEmpty() && !earlier.isEmpty()
                        ? now.withPairs(last(earlier).pairs())
                        : now);
        this.warnings = new Warnings(now);
        if (earlier.isEmpty()) {
            warnings.firstRun();
        }
    }

    /** Findings may use {@code share} of the usual chance of being false. */
    Comparison compare(double share) {
        List<Finding> ofPeers = new ArrayList<>();
        for (Result result : now.results().values()) {
            if (peers.isPeer(result.id())) {
                String metric = result.typicalMetric();
                measure(new Gauge(result.id(), metric, null), false, now, comparableRuns(result))
                        .ifPresent(trial -> ofPeers.add(trial.decide(false, threshold)));
            } else {
                examine(result);
            }
        }
        addMissing();
        decide(true, share * MAIN_ALPHA);
        decide(false, share * OTHER_ALPHA);
        List<Comparison.Row> rows = findings.entrySet().stream()
                .map(entry -> new Comparison.Row(entry.getKey(), entry.getValue()))
                .sorted(Comparator.comparing(Comparison.Row::verdict))
                .toList();
        List<String> doubts =
                rows.stream().flatMap(row -> checkMergedFiles(row).stream()).toList();
        return new Comparison(rows, ofPeers, warnings.list(), doubts, earlier.isEmpty());
    }

    /** Warns where it matters that files were presumed to be rounds, and says why if a gate must not pass. */
    private Optional<String> checkMergedFiles(Comparison.Row row) {
        Finding main = row.findings().get(0);
        Result result = now.result(row.id()).orElse(null);
        if (result == null || result.presumedRounds().isEmpty() || !main.isJudged()) {
            return Optional.empty();
        }
        Result old = last(comparableRuns(result)).result(row.id()).orElseThrow();
        // Beside a peer, a slower round may only mean a slower machine.
        Optional<String> slower = main.gauge().peer() == null ? MergedFiles.slowerFile(old, result) : Optional.empty();
        boolean noisy = main.verdict() == Verdict.TOO_NOISY;
        if (noisy || slower.isPresent()) {
            warnings.presumedRounds(result.presumedRounds());
        }
        return slower.filter(file -> noisy)
                .map(file -> row.id().name() + " is far slower in " + file + ", but too noisy with the other files as"
                        + " its forks; name the files of machines like host-1.json, and rounds like round-1.json");
    }

    private void examine(Result result) {
        BenchmarkId id = result.id();
        findings.put(id, new ArrayList<>());
        List<Run> runs = comparableRuns(result);
        if (runs.isEmpty()) {
            Optional<String> mismatch = predecessor(result).map(old -> mismatch(old, result));
            addUnmeasured(result, mismatch.isPresent() ? Verdict.NOT_COMPARABLE : Verdict.NEW, mismatch.orElse(""));
            return;
        }
        Optional<Peers.Tie> tie = paired ? peers.firstRival(id) : peers.yardstick(id);
        BenchmarkId peer =
                paired ? null : tie.map(Peers.Tie::peer).map(Result::id).orElse(null);
        Set<String> metrics = new LinkedHashSet<>();
        tie.ifPresent(it -> metrics.add(it.pair().metric()));
        metrics.addAll(JUDGED);
        SameState state = SameState.of(now, runs, id, peer);
        int before = trials.size();
        boolean scoreLost = false;
        for (String metric : metrics) {
            boolean leads = trials.size() == before && !scoreLost;
            if (!leads && state.isNarrowed() && metric.equals(FAR_TAIL)) {
                // On a machine this unsteady it counts the host's stalls, which hit no two programs alike.
                continue;
            }
            Gauge gauge = new Gauge(id, metric, metric.equals(MetricNames.ALLOCATION) ? null : peer);
            measure(gauge, leads, state.now(), state.earlier())
                    .map(trial -> gauge.peer() == null ? trial : trial.widenedBy(state.doubt()))
                    .or(() -> measure(gauge.absolute(), leads, now, runs))
                    .ifPresent(trials::add);
            // Another metric must not stand in for it: steady allocation says nothing about the time.
            scoreLost |= metric.equals(MetricNames.SCORE) && trials.size() == before;
        }
        if (scoreLost) {
            add(Finding.withoutRatio(last(runs).result(id).orElseThrow(), result));
        } else if (!paired
                && peers.firstRival(id).isPresent()
                && trials.get(before).gauge().peer() == null) {
            warnings.peerMissing();
        }
        if (state.isNarrowed()) {
            warnings.turnsLeftOut();
        }
    }

    private Optional<Trial> measure(Gauge gauge, boolean leads, Run current, List<Run> runs) {
        Optional<Estimate> level = gauge.read(current);
        if (level.isEmpty()) {
            return Optional.empty();
        }
        String unit = gauge.own(current).orElseThrow().unit();
        List<Run> sameUnit = runs.stream()
                .filter(run ->
                        gauge.own(run).filter(it -> it.unit().equals(unit)).isPresent())
                .toList();
        List<Run> sameMachine = sameUnit.stream()
                .filter(run -> !run.info().isOtherMachineThan(now.info()))
                .toList();
        Optional<Baseline> here = Baseline.of(gauge, sameMachine, threshold);
        boolean portable = gauge.peer() != null || gauge.isAllocation();
        return here.or(() -> Baseline.of(gauge, sameUnit, threshold)).map(baseline -> {
            Gauge plain = gauge.absolute();
            warnings.compared(baseline, gauge);
            double before = baseline.typical(plain);
            Optional<Estimate> inPairs = pairedChange(gauge, baseline);
            // By itself, a side's level also shows which of the machine's states its forks happened to meet.
            double after = inPairs.map(change -> plain.logarithm(before) + change.centre())
                    .orElseGet(() -> plain.read(current).orElseThrow().centre());
            return new Trial(
                    gauge,
                    leads,
                    current.result(gauge.id()).orElseThrow().higherIsBetter(gauge.metric()),
                    unit,
                    before,
                    plain.value(after),
                    inPairs.orElseGet(() -> baseline.changeTo(level.get())),
                    baseline.isApartFrom(current, gauge),
                    portable || here.isPresent() ? "" : "another machine, and no peer to judge by");
        });
    }

    private Optional<Estimate> pairedChange(Gauge gauge, Baseline baseline) {
        if (!paired) {
            return Optional.empty();
        }
        Optional<Pairing> pairing = Pairing.of(gauge, baseline.latest(), now);
        if (pairing.isEmpty()) {
            warnings.notPaired();
        }
        return pairing.map(Pairing::change);
    }

    private void decide(boolean main, double alpha) {
        List<Trial> family =
                trials.stream().filter(trial -> trial.leads() == main).toList();
        double cutoff = Holm.cutoff(
                family.stream()
                        .filter(Trial::counts)
                        .mapToDouble(it -> it.change().pValue())
                        .toArray(),
                alpha);
        family.forEach(trial -> add(trial.decide(trial.change().pValue() <= cutoff, threshold)));
    }

    /** Missing means that the run just before had it; a benchmark that was dropped long ago is not news. */
    private void addMissing() {
        if (earlier.isEmpty()) {
            return;
        }
        Set<BenchmarkId> replaced = now.results().values().stream()
                .flatMap(result -> predecessor(result).stream())
                .map(Result::id)
                .collect(Collectors.toSet());
        for (Result old : last(earlier).results().values()) {
            if (!replaced.contains(old.id())) {
                Gauge gauge = new Gauge(old.id(), MetricNames.SCORE, null);
                add(Finding.unmeasured(
                        gauge, Verdict.MISSING, old.score().unit(), old.score().median(), Double.NaN, ""));
            }
        }
    }

    private List<Run> comparableRuns(Result result) {
        return earlier.stream()
                .filter(run -> run.result(result.id())
                        .filter(old -> mismatch(old, result).isEmpty())
                        .isPresent())
                .toList();
    }

    /** The same benchmark in the run just before, or else one that only changed its mode or its threads. */
    private Optional<Result> predecessor(Result result) {
        if (earlier.isEmpty()) {
            return Optional.empty();
        }
        BenchmarkId id = result.id();
        return last(earlier)
                .result(id)
                .or(() -> last(earlier).results().values().stream()
                        .filter(old -> old.id().name().equals(id.name())
                                && old.id().params().equals(id.params()))
                        .filter(old -> now.result(old.id()).isEmpty())
                        .findFirst());
    }

    /** Empty if the two measured the same thing. */
    private static String mismatch(Result old, Result result) {
        if (old.id().mode() != result.id().mode()) {
            return changed("mode", old.id().mode().label(), result.id().mode().label());
        }
        if (old.id().threads() != result.id().threads()) {
            return changed("threads", old.id().threads(), result.id().threads());
        }
        if (!old.score().unit().equals(result.score().unit())) {
            return changed("unit", old.score().unit(), result.score().unit());
        }
        boolean batchesKnown = old.batchSize() > 0 && result.batchSize() > 0;
        return batchesKnown && old.batchSize() != result.batchSize()
                ? changed("batch size", old.batchSize(), result.batchSize())
                : "";
    }

    private static String changed(String what, Object from, Object to) {
        return what + " changed from " + from + " to " + to;
    }

    private void addUnmeasured(Result result, Verdict verdict, String note) {
        Gauge gauge = new Gauge(result.id(), MetricNames.SCORE, null);
        add(Finding.unmeasured(
                gauge,
                verdict,
                result.score().unit(),
                Double.NaN,
                result.score().median(),
                note));
    }

    private void add(Finding finding) {
        findings.computeIfAbsent(finding.gauge().id(), id -> new ArrayList<>()).add(finding);
    }

    private static Run last(List<Run> runs) {
        return runs.get(runs.size() - 1);
    }
}
