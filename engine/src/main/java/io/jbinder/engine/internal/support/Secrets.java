package io.jbinder.engine.internal.support;

import java.security.SecureRandom;

/** Numbers that no peer can guess. */
public final class Secrets {
    private static final SecureRandom RANDOM = new SecureRandom();

    private Secrets() {}

    public static long next() {
        return RANDOM.nextLong();
    }
}
