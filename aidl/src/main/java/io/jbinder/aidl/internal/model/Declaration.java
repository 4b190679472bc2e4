package io.jbinder.aidl.internal.model;

import com.palantir.javapoet.ClassName;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A type declared in AIDL, for which a Java type is generated. */
public sealed interface Declaration {
    Common common();

    /** Its constants, fields, methods and parameters, and those of the types inside it. */
    default Stream<Variable> variables() {
        List<Variable> own = new ArrayList<>(common().constants());
        if (this instanceof Interface remote) {
            for (Method method : remote.service().methods()) {
                own.add(method.signature());
                own.addAll(method.variables());
            }
        } else if (this instanceof Data data) {
            own.addAll(data.fields());
        }
        return Stream.concat(own.stream(), common().nested().stream().flatMap(Declaration::variables));
    }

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
