package io.jbinder.engine.internal.seam;

import io.jbinder.engine.internal.objects.SystemObject;

/**
 * Marks a {@code Binder} or a {@code DeathRecipient} as a {@link SystemObject}, which needs no thread of the user's.
 */
public interface SystemWork extends SystemObject {}
