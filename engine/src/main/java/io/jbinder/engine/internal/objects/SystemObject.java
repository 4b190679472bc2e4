package io.jbinder.engine.internal.objects;

/**
 * Marks a {@code Binder} or a {@code DeathRecipient} of the library's own. Its calls and notices run one at a time on
 * a thread that the process starts for them, so they arrive whether the user's pool is busy, or was never started.
 */
public interface SystemObject {}
