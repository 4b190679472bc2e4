package io.jbinder.perf.internal.compare;

/** What a comparison says of a benchmark, in the order in which it is listed. */
public enum Verdict {
    SLOWER("slower"),
    FASTER("faster"),
    TOO_NOISY("too noisy to tell"),
    NOT_COMPARABLE("not comparable"),
    MISSING("missing"),
    NEW("new"),
    UNCHANGED("unchanged");

    private final String words;

    Verdict(String words) {
        this.words = words;
    }

    public String words() {
        return words;
    }
}
