package io.jbinder.servicemanager.internal.init;

import io.jbinder.servicemanager.internal.config.Line;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.BiConsumer;

/**
 * Turns the options that restrict a service into programs that apply them and then become the service. The JVM itself
 * can do nothing between fork and exec.
 *
 * <p>An option that is malformed, or asks for more than this process can give, draws a warning and is no fault: files
 * with such lines have always started their services.
 */
final class Restrictions {
    static final Set<String> OPTIONS = Set.of("rlimit", "priority", "ioprio", "oom_score_adjust", "capabilities");

    /** Why an option has no effect. */
    private static final class Unusable extends Exception {
        private static final long serialVersionUID = 1;

        Unusable(String cause) {
            super(cause);
        }
    }

    private final BiConsumer<Line, String> warn;

    /** By what they set, so that the last line for it wins. */
    private final Map<String, List<String>> schedulers = new LinkedHashMap<>();

    private final Map<String, List<String>> limits = new LinkedHashMap<>();
    private List<String> capabilityOptions = List.of();

    private Restrictions(BiConsumer<Line, String> warn) {
        this.warn = warn;
    }

    static Restrictions of(RcService service, BiConsumer<Line, String> warn) {
        Restrictions restrictions = new Restrictions(warn);
        service.restrictions.forEach(restrictions::add);
        return restrictions;
    }

    private void add(Line line) {
        try {
            switch (line.keyword()) {
                case "rlimit" -> rlimit(line);
                case "priority" -> priority(line);
                case "ioprio" -> ioprio(line);
                case "oom_score_adjust" -> oomScoreAdjust(line);
                default -> capabilities(line);
            }
        } catch (Unusable | IOException e) {
            warn.accept(
                    line,
                    "'%s' has no effect, and the service runs without this restriction: %s"
                            .formatted(line.keyword(), e.getMessage()));
        }
    }

    /** What goes before the command, and before a change of user, which would lose the right to do it. */
    List<String> prefix() {
        List<String> words = new ArrayList<>();
        schedulers.values().forEach(words::addAll);
        limits.values().forEach(words::addAll);
        return words;
    }

    /** For setpriv, which must set capabilities and user in one step. */
    List<String> capabilityOptions() {
        return capabilityOptions;
    }

    private void rlimit(Line line) throws Unusable, IOException {
        List<String> words = arguments(line, 3, "rlimit RESOURCE SOFT HARD");
        String name = words.get(0).toLowerCase(Locale.ROOT).replaceFirst("^rlim(it)?_", "");
        String resource = name.matches("[0-9]|1[0-5]") ? Privileges.RESOURCES.get(Integer.parseInt(name)) : name;
        if (!Privileges.RESOURCES.contains(resource)) {
            throw new Unusable("unknown resource '" + words.get(0) + "'");
        }
        long soft = limit(words.get(1));
        long hard = limit(words.get(2));
        if (soft > hard) {
            throw new Unusable("the soft limit is above the hard one");
        }
        String prlimit = program("prlimit");
        long ceiling = Privileges.ceiling(resource);
        if (hard > ceiling) {
            warn.accept(
                    line,
                    "'rlimit %s' will be at most %d: the manager may not raise it further"
                            .formatted(resource, ceiling));
        }
        String values = show(Math.min(soft, ceiling)) + ":" + show(Math.min(hard, ceiling));
        limits.put(resource, List.of(prlimit, "--" + resource + "=" + values, "--"));
    }

    private void priority(Line line) throws Unusable, IOException {
        int wanted = number(arguments(line, 1, "priority N").get(0), -20, 19);
        String nice = program("nice");
        int step = atLeast(line, wanted, Privileges.lowestNiceness()) - Privileges.niceness();
        schedulers.put("priority", List.of(nice, "-n", String.valueOf(step), "--"));
    }

    private void oomScoreAdjust(Line line) throws Unusable, IOException {
        int wanted = number(arguments(line, 1, "oom_score_adjust N").get(0), -1000, 1000);
        String choom = program("choom");
        int value = atLeast(line, wanted, Privileges.lowestOomScoreAdjust());
        schedulers.put("oom", List.of(choom, "--adjust=" + value, "--"));
    }

    private void ioprio(Line line) throws Unusable, IOException {
        List<String> words = arguments(line, 2, "ioprio rt|be|idle N");
        int level = number(words.get(1), 0, 7);
        String options = switch (words.get(0)) {
            case "rt" -> "-c1 -n" + level;
            case "be" -> "-c2 -n" + level;
            case "idle" -> "-c3";
            default -> throw new Unusable("expected rt, be or idle, not '" + words.get(0) + "'");
        };
        if (words.get(0).equals("rt") && !Privileges.hasOverHost("SYS_NICE") && !Privileges.hasOverHost("SYS_ADMIN")) {
            throw new Unusable("the manager may not give a real-time class");
        }
        List<String> command = new ArrayList<>(List.of(program("ionice")));
        command.addAll(List.of((options + " --").split(" ", -1)));
        schedulers.put("ioprio", command);
    }

    /** As on Android, the service has these and can never gain another, even as root. */
    private void capabilities(Line line) throws Unusable, IOException {
        program("setpriv");
        if (!Privileges.has("SETPCAP")) {
            throw new Unusable("only a manager that runs as root, with CAP_SETPCAP, can give or withhold capabilities");
        }
        long bounding = Privileges.capabilities("CapBnd");
        long available = bounding & Privileges.capabilities("CapEff");
        long wanted = 0;
        for (String word : line.arguments()) {
            int bit = Privileges.CAPABILITIES.indexOf(
                    word.toUpperCase(Locale.ROOT).replaceFirst("^CAP_", ""));
            if (bit >= 0 && (available >> bit & 1) != 0) {
                wanted |= 1L << bit;
            } else {
                warn.accept(
                        line,
                        "the service runs without the capability '" + word + "': "
                                + (bit < 0 ? "there is none of that name" : "the manager lacks it"));
            }
        }
        List<String> options = new ArrayList<>();
        addChange(options, "--bounding-set=", 0, bounding & ~wanted);
        addChange(options, "--inh-caps=", wanted, Privileges.capabilities("CapInh") & ~wanted);
        addChange(options, "--ambient-caps=", wanted, 0);
        capabilityOptions = options;
    }

    /** By number, since setpriv may be older than the kernel. */
    private static void addChange(List<String> options, String option, long added, long removed) {
        StringJoiner changes = new StringJoiner(",", option, "");
        for (int bit = 0; bit < Long.SIZE; bit++) {
            if (((added | removed) >> bit & 1) != 0) {
                changes.add(((added >> bit & 1) != 0 ? "+cap_" : "-cap_") + bit);
            }
        }
        if ((added | removed) != 0) {
            options.add(changes.toString());
        }
    }

    private int atLeast(Line line, int wanted, int lowest) {
        if (wanted < lowest) {
            warn.accept(
                    line,
                    "'%s' will be %d, not %d: the manager may not go lower".formatted(line.keyword(), lowest, wanted));
        }
        return Math.max(wanted, lowest);
    }

    private static List<String> arguments(Line line, int count, String form) throws Unusable {
        if (line.arguments().size() != count) {
            throw new Unusable("expected '" + form + "'");
        }
        return line.arguments();
    }

    private static int number(String word, int min, int max) throws Unusable {
        if (!word.matches("[-+]?[0-9]{1,9}") || Integer.parseInt(word) < min || Integer.parseInt(word) > max) {
            throw new Unusable("expected a number from " + min + " to " + max + ", not '" + word + "'");
        }
        return Integer.parseInt(word);
    }

    private static long limit(String word) throws Unusable {
        if (word.matches("unlimited|-1")) {
            return Privileges.UNLIMITED;
        } else if (word.matches("0[xX]\\p{XDigit}{1,16}|[0-9]{1,20}")) {
            BigInteger value = word.matches("[0-9]+") ? new BigInteger(word) : new BigInteger(word.substring(2), 16);
            if (value.bitLength() > Long.SIZE) {
                throw new Unusable("the limit " + word + " does not fit in 64 bits");
            }
            return value.min(BigInteger.valueOf(Privileges.UNLIMITED)).longValue();
        }
        throw new Unusable("expected a number or 'unlimited', not '" + word + "'");
    }

    private static String show(long limit) {
        return limit == Privileges.UNLIMITED ? "unlimited" : String.valueOf(limit);
    }

    private static String program(String name) throws Unusable {
        return Programs.locate(name)
                .orElseThrow(() -> new Unusable("the program " + name + " is not on the manager's PATH"))
                .getPath();
    }
}
