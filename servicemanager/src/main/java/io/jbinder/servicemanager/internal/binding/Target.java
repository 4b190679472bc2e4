package io.jbinder.servicemanager.internal.binding;

import io.jbinder.servicemanager.ComponentName;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What one {@code bindService} asked for. */
record Target(ComponentName component, @Nullable String action, boolean autoCreate) {
    /** In place of equals: for a record's own, JDK 17 caches the component's class, and so keeps its loader. */
    boolean isSameAs(Target other) {
        return component.equals(other.component)
                && Objects.equals(action, other.action)
                && autoCreate == other.autoCreate;
    }
}
