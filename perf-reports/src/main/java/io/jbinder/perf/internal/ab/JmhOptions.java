package io.jbinder.perf.internal.ab;

import io.jbinder.perf.internal.run.BadInputException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** What the user has to say to JMH. Each jar's own JMH parses it; only the few options that concern us are found. */
record JmhOptions(List<String> words) {
    /** Refuses options that run nothing, and names those that an experiment sets by itself. */
    void check(Consumer<String> progress) {
        find("l|lp|lprof|lrf|h").ifPresent(option -> {
            throw new BadInputException("JMH's " + option + " runs no benchmark; give it to java -jar instead");
        });
        find("w?f\\d*").ifPresent(it -> progress.accept(it + " is ignored: --rounds sets the number of forks"));
        find("rff?|o").ifPresent(it -> progress.accept(it + " is ignored: --out keeps the results"));
    }

    boolean setsWarmUp() {
        return find("wi|w(\\d\\w*)?").isPresent();
    }

    /** JMH picks some of a fork's options by the JVM that it runs on itself, so that should be the forks' JVM. */
    Optional<String> jvm() {
        return find("jvm")
                .flatMap(option -> option.contains("=")
                        ? Optional.of(option.substring(option.indexOf('=') + 1))
                        : words.stream().skip(words.indexOf(option) + 1L).findFirst());
    }

    private Optional<String> find(String names) {
        return words.stream()
                .filter(Pattern.compile("--?(" + names + ")(=.*)?").asMatchPredicate())
                .findFirst();
    }
}
