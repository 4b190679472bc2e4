package io.jbinder.aidl.internal.generator;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.WildcardTypeName;
import io.jbinder.aidl.internal.model.Shape;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Type.Builtin;
import io.jbinder.aidl.internal.model.Type.Primitive;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The wire layout: for any type, one call that writes it and one expression that reads it. */
final class Marshaller {
    private final Helpers helpers;
    private final Containers containers = new Containers(this);
    private final Conversions conversions = new Conversions(this);
    private final Composites composites;
    private final Map<Type.Composite, Shape> shapes;
    private final boolean countsDepth;

    Marshaller(Map<Type.Composite, Shape> shapes) {
        this(shapes, new Helpers());
    }

    private Marshaller(Map<Type.Composite, Shape> shapes, Helpers helpers) {
        this.shapes = shapes;
        this.helpers = helpers;
        composites = new Composites(this, shapes);
        countsDepth = !shapes.isEmpty();
    }

    /** The same layout for a slot, and the types that {@link InPlace} allows there. */
    Marshaller inPlace() {
        return new Marshaller(shapes, helpers.inPlace());
    }

    Helpers helpers() {
        return helpers;
    }

    CodeBlock write(Type type, Object value, Site site) {
        if (type instanceof Type.Alias alias) {
            return write(alias.actual(), cast(alias, alias.actual(), value), site);
        }
        String parcel = site.parcel();
        String word = wordFor(type);
        if (word != null) {
            return CodeBlock.of("$L.write$L($L)", parcel, word, value);
        } else if (type == Primitive.CHAR || type == Primitive.SHORT) {
            return CodeBlock.of("$L.writeInt($L)", parcel, value);
        } else if (type == Builtin.RAW_LIST || type == Builtin.RAW_MAP) {
            return CodeBlock.of("$L.write$L($L)", parcel, type == Builtin.RAW_LIST ? "List" : "Map", value);
        } else if (type instanceof Type.Interface remote) {
            return remote.plain()
                    ? CodeBlock.of("$L.writeStrongBinder($T.asBinder($L))", parcel, remote.stub(), value)
                    : CodeBlock.of("$L.writeStrongInterface($L)", parcel, value);
        } else if (type instanceof Type.Parcelable || type == Builtin.PARCELABLE_HOLDER) {
            return CodeBlock.of("$L.writeTypedObject($L, $L$L)", parcel, value, site.flags(), creatorIfInPlace(type));
        } else if (parcelableIn(type) != null) {
            return CodeBlock.of(
                    "$L.writeTyped$L($L, $L$L)",
                    parcel,
                    type instanceof Type.ListOf ? "List" : "Array",
                    value,
                    site.flags(),
                    creatorIfInPlace(parcelableIn(type)));
        }
        return helpers.call(
                "write",
                type,
                CodeBlock.of("$L, $L, $L$L", parcel, value, site.flags(), countsDepth ? ", " + site.depth() : ""),
                method -> {
                    method.addParameter(helpers.medium().writer(), "parcel")
                            .addParameter(JavaTypes.of(type), "value")
                            .addParameter(int.class, "flags");
                    if (countsDepth) {
                        method.addParameter(int.class, "depth");
                    }
                    method.addCode(writeBody(type));
                });
    }

    CodeBlock read(Type type, Site site) {
        if (type instanceof Type.Alias alias) {
            return cast(alias, alias, read(alias.actual(), site));
        }
        String parcel = site.parcel();
        String word = wordFor(type);
        Type.Parcelable element = parcelableIn(type);
        if (word != null) {
            String method = word.endsWith("Array") || word.endsWith("List")
                    ? "create" + word.replace("List", "ArrayList")
                    : "read" + word;
            return CodeBlock.of("$L.$L()", parcel, method);
        } else if (type == Primitive.CHAR || type == Primitive.SHORT) {
            return CodeBlock.of("($T) $L.readInt()", JavaTypes.of(type), parcel);
        } else if (type instanceof Type.Interface remote) {
            return CodeBlock.of("$T.asInterface($L.readStrongBinder())", remote.stub(), parcel);
        } else if (type instanceof Type.Parcelable parcelable) {
            return CodeBlock.of("$L.readTypedObject($T.CREATOR)", parcel, parcelable.name());
        } else if (element != null) {
            return CodeBlock.of(
                    "$L.createTypedArray$L($T.CREATOR)",
                    parcel,
                    type instanceof Type.ListOf ? "List" : "",
                    element.name());
        }
        return helpers.call(
                "read", type, CodeBlock.of("$L", countsDepth ? parcel + ", " + site.depth() : parcel), method -> {
                    method.addParameter(helpers.medium().reader(), "parcel").returns(JavaTypes.of(type));
                    if (countsDepth) {
                        method.addParameter(int.class, "depth");
                    }
                    method.addCode(readBody(type));
                });
    }

    private CodeBlock writeBody(Type type) {
        if (type instanceof Type.Converted converted) {
            return conversions.write(converted);
        }
        return Containers.handles(type) ? containers.write(type) : composites.write(type);
    }

    private CodeBlock readBody(Type type) {
        if (type instanceof Type.Converted converted) {
            return conversions.read(converted);
        }
        return Containers.handles(type) ? containers.read(type) : composites.read(type);
    }

    /** Between an alias and its actual type. A bare wildcard, which is a future's result, needs and allows no cast. */
    private static CodeBlock cast(Type.Alias alias, Type target, Object value) {
        return alias.name() instanceof WildcardTypeName
                ? CodeBlock.of("$L", value)
                : CodeBlock.of("($T) $L", JavaTypes.of(target), value);
    }

    /** A last argument: in a slot it is the creator that writes, since not every parcelable can. */
    private CodeBlock creatorIfInPlace(@Nullable Type type) {
        return helpers.medium().isSlot() && type instanceof Type.Parcelable parcelable
                ? CodeBlock.of(", $T.CREATOR", parcelable.name())
                : CodeBlock.of("");
    }

    /** What Parcel calls the type, if it has a pair of methods that need no more than the value. */
    static @Nullable String wordFor(Type type) {
        if (type instanceof Type.ArrayOf array && array.sizes().isEmpty()) {
            Type element = array.element();
            if (JavaTypes.of(element).isPrimitive()) {
                return JavaTypes.inWords(JavaTypes.of(type));
            }
            return element == Builtin.BINDER
                    ? "BinderArray"
                    : element == Builtin.STRING || element == Builtin.FILE_DESCRIPTOR
                            ? wordFor(element) + "Array"
                            : null;
        }
        if (type instanceof Type.ListOf list) {
            return list.element() == Builtin.STRING
                    ? "StringList"
                    : list.element() == Builtin.BINDER ? "BinderList" : null;
        }
        if (type == Builtin.BINDER || type == Builtin.FILE_DESCRIPTOR) {
            return type == Builtin.BINDER ? "StrongBinder" : "RawFileDescriptor";
        }
        boolean scalar = type == Builtin.STRING
                || (JavaTypes.of(type).isPrimitive() && type != Primitive.CHAR && type != Primitive.SHORT);
        return scalar ? JavaTypes.inWords(JavaTypes.of(type)) : null;
    }

    /** The element of a list or array that Parcel reads with a creator. A generic one has a raw creator. */
    private static Type.@Nullable Parcelable parcelableIn(Type type) {
        Type element = type instanceof Type.ListOf list
                ? list.element()
                : type instanceof Type.ArrayOf array && array.sizes().isEmpty() ? array.element() : null;
        return element instanceof Type.Parcelable parcelable
                        && parcelable.arguments().isEmpty()
                ? parcelable
                : null;
    }
}
