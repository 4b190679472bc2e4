package io.jbinder.jmh.internal.suite;

import io.jbinder.perf.internal.run.Selector;

/**
 * One benchmark with one value for each parameter: what one fork measures.
 *
 * @param name how tables call it
 * @param foreign whether it measures somebody else's code, whose failure is no failure of the run
 * @param warmUpFactor how many times the usual warm-up it needs; 0 if it is run once, with its own iterations
 * @param allocates whether its calls make garbage, and so need a heap whose pages were touched beforehand
 */
public record Case(String name, Selector selector, boolean foreign, int warmUpFactor, boolean allocates) {
    static Case ours(String name, String selector) {
        return new Case(name, Selector.parse(selector), false, 1, false);
    }

    static Case peer(String name, String selector) {
        return new Case(name, Selector.parse(selector), true, 1, false);
    }

    Case withWarmUpFactor(int factor) {
        return new Case(name, selector, foreign, factor, allocates);
    }

    Case allocating() {
        return new Case(name, selector, foreign, warmUpFactor, true);
    }

    Case singleShot() {
        return withWarmUpFactor(0);
    }

    public boolean isSingleShot() {
        return warmUpFactor == 0;
    }
}
