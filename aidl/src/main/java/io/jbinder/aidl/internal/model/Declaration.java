package io.jbinder.aidl.internal.model;

import com.palantir.javapoet.ClassName;
import java.util.List;

/** A type declared in AIDL, for which a Java type is generated. */
public sealed interface Declaration {
    Common common();

    record Common(ClassName name, Notes notes, List<Variable> constants, List<Declaration> nested) {}

    record Interface(Common common, Service service, boolean hasDelegator) implements Declaration {}

    /** Its enumerators are its constants. */
    record Enumeration(Common common, Type.AidlEnum type) implements Declaration {}

    /** A structured parcelable or a union, whose own code calls it {@code self}. */
    record Data(
            Common common,
            ClassName self,
            boolean union,
            List<String> typeParameters,
            List<Variable> fields,
            boolean immutable,
            boolean derivesToString,
            boolean derivesEquals,
            boolean vintf,
            boolean fixedSize)
            implements Declaration {}
}
