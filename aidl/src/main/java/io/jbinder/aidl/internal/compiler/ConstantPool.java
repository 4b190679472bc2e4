package io.jbinder.aidl.internal.compiler;

import com.sun.source.tree.Tree;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Counts the entries that the constant pool of one class will have. Equal ones are stored once. */
final class ConstantPool {
    /** The names of attributes, and the few things of the library that every class uses. */
    private static final int FIXED_ENTRIES = 500;

    private final Set<String> constantFields = new HashSet<>();
    private final Set<Object> entries = new HashSet<>();

    int size() {
        return FIXED_ENTRIES + entries.size();
    }

    void addText(CharSequence text) {
        entries.add(text.toString());
    }

    /** Its uses become its value. */
    void addConstantField(CharSequence name) {
        constantFields.add(name.toString());
    }

    void addUse(CharSequence name) {
        if (!constantFields.contains(name.toString())) {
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
