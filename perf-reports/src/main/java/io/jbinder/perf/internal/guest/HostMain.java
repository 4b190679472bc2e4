package io.jbinder.perf.internal.guest;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.lang.reflect.InvocationTargetException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.format.ResultFormatType;
import org.openjdk.jmh.runner.BenchmarkList;
import org.openjdk.jmh.runner.BenchmarkListEntry;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.format.OutputFormat;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Stands in for JMH's main class, and takes its options. It names the jar's cases, and then has the jar's own JMH run
 * one fork for each request. A line holds URL-encoded words, and a case is {@code NAME MODE [PARAM VALUE]...}.
 *
 * <pre>
 * out: jbinder:case CASE          for each case
 * out: jbinder:ready
 * in:  pilot|round WARM_UPS TURNS RESULT_FILE CASE
 * out: jbinder:done               or the process ends, with the cause on standard error
 * </pre>
 */
public final class HostMain {
    public static final String CASE = "jbinder:case ";
    public static final String READY = "jbinder:ready";
    public static final String DONE = "jbinder:done";
    /** A request whose counts hold even against the user's options. */
    public static final String PILOT = "pilot";

    public static final String ROUND = "round";
    public static final int TURN_MILLIS = 20;

    private static final int USERS_WARM_UPS = 5;

    private final CommandLineOptions user;
    private final OutputFormat log;

    private HostMain(CommandLineOptions user) {
        this.user = user;
        this.log = OutputFormatFactory.createFormatInstance(System.err, VerboseMode.NORMAL);
    }

    public static void main(String[] args) {
        PrintStream answers = System.out;
        System.setOut(System.err);
        try {
            HostMain host = new HostMain(new CommandLineOptions(args));
            for (String found : host.cases()) {
                answers.println(CASE + found);
            }
            answers.println(READY);
            BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
            for (String line = requests.readLine(); line != null; line = requests.readLine()) {
                host.fork(line.split(" ", -1));
                answers.println(DONE);
            }
            System.exit(0);
        } catch (CommandLineOptionException e) {
            System.err.println("JMH does not take these options: " + e.getMessage());
        } catch (InvocationTargetException e) {
            System.err.println("JMH could not select the benchmarks: " + e.getCause());
        } catch (Exception | LinkageError e) {
            System.err.println(e);
        }
        System.exit(1);
    }

    private List<String> cases() throws Exception {
        List<String> includes = user.getIncludes().isEmpty() ? Collections.singletonList(".*") : user.getIncludes();
        // By reflection, because the return type differs between versions.
        Collection<?> entries = (Collection<?>) BenchmarkList.class
                .getMethod("find", OutputFormat.class, List.class, List.class)
                .invoke(BenchmarkList.defaultList(), log, includes, user.getExcludes());
        List<String> cases = new ArrayList<>();
        for (Object found : entries) {
            BenchmarkListEntry entry = (BenchmarkListEntry) found;
            for (Mode mode : modes(entry)) {
                for (String params : parameterSets(entry)) {
                    cases.add(URLEncoder.encode(entry.getUsername(), "UTF-8") + " " + mode.name() + params);
                }
            }
        }
        return cases;
    }

    private Set<Mode> modes(BenchmarkListEntry entry) {
        Set<Mode> modes =
                user.getBenchModes().isEmpty() ? EnumSet.of(entry.getMode()) : EnumSet.copyOf(user.getBenchModes());
        return modes.contains(Mode.All) ? EnumSet.complementOf(EnumSet.of(Mode.All)) : modes;
    }

    private List<String> parameterSets(BenchmarkListEntry entry) throws Exception {
        List<String> sets = Collections.singletonList("");
        Map<String, String[]> declared = entry.getParams().orElse(Collections.emptyMap());
        for (Map.Entry<String, String[]> param : declared.entrySet()) {
            List<String> longer = new ArrayList<>();
            String name = URLEncoder.encode(param.getKey(), "UTF-8");
            for (String set : sets) {
                for (String value : user.getParameter(param.getKey()).orElse(Arrays.asList(param.getValue()))) {
                    longer.add(set + " " + name + " " + URLEncoder.encode(value, "UTF-8"));
                }
            }
            if (longer.isEmpty()) {
                throw new IllegalArgumentException(entry.getUsername() + " needs -p " + param.getKey() + "=VALUE");
            }
            sets = longer;
        }
        return sets;
    }

    private void fork(String[] request) throws Exception {
        for (int i = 0; i < request.length; i++) {
            request[i] = URLDecoder.decode(request[i], "UTF-8");
        }
        Mode mode = Mode.valueOf(request[5]);
        // JMH adds our includes to the user's, so the choice is narrowed by excluding all else.
        ChainedOptionsBuilder options = new OptionsBuilder()
                .parent(user)
                .include(".*")
                .exclude("^(?!" + Pattern.quote(request[4]) + "$).*")
                .mode(mode)
                .forks(1)
                .warmupForks(0)
                .shouldFailOnError(true)
                .addProfiler(TurnProfiler.class)
                .resultFormat(ResultFormatType.JSON)
                .result(request[3]);
        for (int i = 6; i < request.length; i += 2) {
            options.param(request[i], request[i + 1]);
        }
        // How often a single shot is warmed up and repeated is part of what it measures.
        if (mode != Mode.SingleShotTime) {
            pace(options, request[0].equals(PILOT), Integer.parseInt(request[1]), Integer.parseInt(request[2]));
        }
        new Runner(options.build(), log).run();
    }

    private void pace(ChainedOptionsBuilder options, boolean pilot, int warmUps, int turns) {
        TimeValue turn = user.getMeasurementTime().orElse(TimeValue.milliseconds(TURN_MILLIS));
        options.measurementTime(turn)
                .measurementIterations(
                        pilot ? turns : user.getMeasurementIterations().orElse(turns));
        boolean usersWarmUp =
                user.getWarmupIterations().hasValue() || user.getWarmupTime().hasValue();
        if (usersWarmUp && !pilot) {
            options.warmupIterations(user.getWarmupIterations().orElse(USERS_WARM_UPS))
                    .warmupTime(user.getWarmupTime().orElse(TimeValue.seconds(1)));
        } else {
            options.warmupIterations(warmUps).warmupTime(turn);
        }
    }
}
