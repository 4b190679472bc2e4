package io.jbinder.aidl.internal.model;

import java.util.List;
import java.util.regex.Pattern;

/**
 * What is copied onto a generated element.
 *
 * @param annotations Java annotations as source text, each starting with {@code @}
 */
public record Notes(String doc, List<String> annotations) {
    public static final Notes NONE = new Notes("", List.of());

    private static final Pattern DEPRECATED = Pattern.compile("(?<!\\S)@deprecated\\b");

    public boolean deprecated() {
        return DEPRECATED.matcher(doc).find();
    }
}
