package io.jbinder.aidl.internal.compiler;

import com.sun.source.tree.Tree;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Counts the entries that the constant pool of one class will have. Equal ones are stored once. */
final class ConstantPool {
    /** The names of attributes, and the few things of the library that every class uses. */
    private static final int FIXED_ENTRIES = 500;

    private final Map<String, Long> constantFields = new HashMap<>();
    private final Set<Object> entries = new HashSet<>();

    private int longestText;

    int longestText() {
        return longestText;
    }

    int size() {
        return FIXED_ENTRIES + entries.size();
    }

    void addText(CharSequence text) {
        entries.add(text.toString());
        longestText = Math.max(longestText, text.length());
    }

    /** Its uses become its value. The number places it among the labels of a switch. */
    void addConstantField(CharSequence name, long number) {
        constantFields.put(name.toString(), number);
    }

    long numberOf(String constantField) {
        return constantFields.getOrDefault(constantField, 0L);
    }

    void addUse(CharSequence name) {
        if (!constantFields.containsKey(name.toString())) {
            addMember(name);
        }
    }

    void addMember(CharSequence name) {
        addText(name);
        entries.add(List.of("name and type", name.toString()));
        addReference(name.toString());
    }

    void addReference(String member) {
        entries.add(List.of("reference", member));
    }

    void addType(Tree type) {
        addType(type.toString());
    }

    void addType(String name) {
        addText("L" + name);
        entries.add(List.of("class", name));
    }

    void addConstant(Object value) {
        entries.add(List.of("constant", value));
        if (value instanceof String text) {
            addText(text);
        } else if (value instanceof Long || value instanceof Double) {
            entries.add(List.of("second half", value));
        }
    }
}
