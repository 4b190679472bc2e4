package io.jbinder.aidl.internal.model;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import java.util.List;

/** A type that can cross a process boundary. */
public sealed interface Type {
    enum Primitive implements Type {
        BOOLEAN,
        BYTE,
        CHAR,
        SHORT,
        INT,
        LONG,
        FLOAT,
        DOUBLE
    }

    enum Builtin implements Type {
        VOID,
        STRING,
        CHAR_SEQUENCE,
        BINDER,
        FILE_DESCRIPTOR,
        PARCELABLE_HOLDER,
        RAW_LIST,
        RAW_MAP
    }

    /** An enum of AIDL, which in Java is its backing type. */
    record AidlEnum(ClassName name, Primitive backing, boolean printsNames) implements Type {}

    /**
     * A class with a {@code CREATOR}.
     *
     * @param mutable whether it has {@code readFromParcel}, and so can be an {@code out} argument
     */
    record Parcelable(ClassName name, List<Type> arguments, boolean mutable) implements Type {}

    /** A remote interface. A plain one is written in Java, and its objects need a stub put in front of them. */
    record Interface(ClassName name, ClassName stub, boolean plain) implements Type {}

    /** An array. A fixed-size one has a size for each dimension, and any other has none. */
    record ArrayOf(Type element, List<Integer> sizes) implements Type {
        /** What one index yields: the element, or an array with one dimension less. */
        public Type component() {
            return sizes.size() > 1 ? new ArrayOf(element, sizes.subList(1, sizes.size())) : element;
        }
    }

    record ListOf(Type element) implements Type {}

    record MapOf(Type key, Type value) implements Type {}

    // The rest come from Java interfaces only.

    record SetOf(Type element) implements Type {}

    record CollectionOf(Type element) implements Type {}

    record Boxed(Primitive primitive) implements Type {}

    record OptionalOf(Type element) implements Type {}

    record JavaEnum(ClassName name) implements Type {}

    /** A record, a plain class or a sealed type. It may contain itself, so its {@link Shape} is kept apart. */
    record Composite(TypeName name) implements Type {}

    /** Another spelling of a type, such as {@code List<? extends T>} or {@code ArrayList<T>} for {@code List<T>}. */
    record Alias(TypeName name, Type actual) implements Type {}

    /** A value of the JDK, a Protobuf message or a type with an adapter. */
    record Converted(TypeName name, Conversion conversion) implements Type {}

    /** A {@code Flow.Publisher}, whose items arrive later. */
    record Publisher(Type item) implements Type {}

    /** A result that arrives later. */
    record Future(ClassName name, Type result) implements Type {}
}
