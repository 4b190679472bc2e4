package io.jbinder.perf.internal.compare;

/** What a measurement says about the worst news: that a benchmark got twice as slow, or more. */
public enum Doubling {
    /** The 95% interval stays below it. */
    RULED_OUT,
    POSSIBLE,
    /** The measured change reaches it. */
    LIKELY
}
