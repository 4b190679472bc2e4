package io.jbinder.servicemanager.internal.binding;

import io.jbinder.servicemanager.ComponentName;
import org.jspecify.annotations.Nullable;

/** What one {@code bindService} asked for. */
record Target(ComponentName component, @Nullable String action, boolean autoCreate) {}
