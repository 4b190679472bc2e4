package io.jbinder.servicemanager;

import io.jbinder.servicemanager.internal.protocol.Names;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Names a {@link Service}: the package that a {@link ServiceHost} serves, and a class in it. Immutable. */
public final class ComponentName {
    private static final int MAX_CLASS_LENGTH = 1024;

    private final String packageName;
    private final String className;

    /**
     * The package follows the rule for service names.
     *
     * @throws IllegalArgumentException if it does not, or the class name is empty or longer than 1,024 characters
     */
    public ComponentName(String packageName, String className) {
        if (className.isEmpty() || className.length() > MAX_CLASS_LENGTH) {
            throw new IllegalArgumentException(
                    "A class name has 1 to " + MAX_CLASS_LENGTH + " characters, not " + className.length());
        }
        this.packageName = Names.check(packageName);
        this.className = className;
    }

    public String getPackageName() {
        return packageName;
    }

    public String getClassName() {
        return className;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ComponentName that
                && packageName.equals(that.packageName)
                && className.equals(that.className);
    }

    @Override
    public int hashCode() {
        return Objects.hash(packageName, className);
    }

    @Override
    public String toString() {
        return packageName + "/" + className;
    }
}
