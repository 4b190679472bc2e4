package io.jbinder.servicemanager.internal.config;

import io.jbinder.parcel.internal.text.Printable;
import java.nio.file.Path;

/** A fault in a policy or .rc file. The message has the file, the line and the cause. */
public final class ConfigException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    final transient Path file;

    /** 0 for the file as a whole. */
    final int line;

    public ConfigException(Path file, String cause) {
        this(file, 0, Printable.of(file + ": " + cause));
    }

    ConfigException(Path file, int line, String message) {
        super(message);
        this.file = file;
        this.line = line;
    }
}
