package io.jbinder.servicemanager.internal.config;

/** A fault in a policy or .rc file. The message has the file, the line and the cause. */
public final class ConfigException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    ConfigException(String message) {
        super(message);
    }
}
