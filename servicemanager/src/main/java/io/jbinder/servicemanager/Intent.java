package io.jbinder.servicemanager;

import io.jbinder.parcel.internal.text.Printable;
import org.jspecify.annotations.Nullable;

/** What a client binds to: a component, and an action if the service has several interfaces. Not thread-safe. */
public final class Intent {
    private static final int MAX_ACTION_LENGTH = 1024;

    private @Nullable ComponentName component;
    private @Nullable String action;

    public Intent() {}

    public Intent(@Nullable String action) {
        setAction(action);
    }

    public @Nullable ComponentName getComponent() {
        return component;
    }

    public Intent setComponent(@Nullable ComponentName component) {
        this.component = component;
        return this;
    }

    public Intent setClassName(String packageName, String className) {
        return setComponent(new ComponentName(packageName, className));
    }

    public @Nullable String getAction() {
        return action;
    }

    /**
     * The service's {@link Service#onBind} is called once for each action.
     *
     * @throws IllegalArgumentException if it is longer than 1,024 characters
     */
    public Intent setAction(@Nullable String action) {
        if (action != null && action.length() > MAX_ACTION_LENGTH) {
            throw new IllegalArgumentException(
                    "An action has at most " + MAX_ACTION_LENGTH + " characters, not " + action.length());
        }
        this.action = action;
        return this;
    }

    @Override
    public String toString() {
        return Printable.of("Intent[" + component + (action == null ? "" : ", " + action) + "]");
    }
}
