package io.jbinder.servicemanager.internal.config;

import io.jbinder.parcel.internal.text.Printable;
import java.nio.file.Path;
import java.util.List;

/**
 * The words of one statement. There is at least one.
 *
 * @param number the line on which it starts, from 1
 */
public record Line(Path file, int number, List<String> words) {
    public String keyword() {
        return words.get(0);
    }

    public List<String> arguments() {
        return words.subList(1, words.size());
    }

    /** The arguments, if there are as many as the form needs. */
    public List<String> arguments(int min, int max, String form) {
        int count = words.size() - 1;
        if (count < min || count > max) {
            throw fault("too " + (count < min ? "few" : "many") + " words; expected '" + form + "'");
        }
        return arguments();
    }

    public ConfigException fault(String cause) {
        return new ConfigException(file, number, locate(cause));
    }

    /** Where this is, as told from another statement. */
    public String placeFrom(Line other) {
        return file.equals(other.file) ? "on line " + number : "at " + file + ":" + number;
    }

    public String locate(String text) {
        return Printable.of(file + ":" + number + ": " + text);
    }
}
