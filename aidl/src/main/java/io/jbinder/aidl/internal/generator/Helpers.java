package io.jbinder.aidl.internal.generator;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import io.jbinder.aidl.internal.model.Library;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Variable;
import java.io.FileDescriptor;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import javax.lang.model.element.Modifier;

/**
 * The private class {@code _Parcel} inside a generated class: static methods for what Parcel has no one call for,
 * each written when it is first used.
 */
final class Helpers {
    private final Map<Key, String> names;
    private final Map<String, MethodSpec> methods;
    private final Medium medium;

    private record Key(String verb, Type type, Medium medium) {}

    Helpers() {
        this(new HashMap<>(), new TreeMap<>(), Medium.PARCEL);
    }

    private Helpers(Map<Key, String> names, Map<String, MethodSpec> methods, Medium medium) {
        this.names = names;
        this.methods = methods;
        this.medium = medium;
    }

    /** Adds to the same class, but methods that work in a slot. */
    Helpers inPlace() {
        return new Helpers(names, methods, Medium.SLOT);
    }

    Medium medium() {
        return medium;
    }

    /** The local variable for a user's value: unlike any name of the generated code, that of this class included. */
    static String local(Variable variable) {
        return variable.name().equals("Parcel") ? "_Parcel$" : "_" + variable.name();
    }

    /** A call of the helper that does something with a type. Its definition may call it again. */
    CodeBlock call(String verb, Type type, CodeBlock arguments, Consumer<MethodSpec.Builder> definition) {
        String name = names.get(new Key(verb, type, medium));
        if (name == null) {
            String noun = type == Type.Builtin.VOID ? "" : JavaTypes.inWords(JavaTypes.of(type));
            String wanted = verb + noun + medium.helperSuffix();
            name = wanted;
            for (int n = 2; names.containsValue(name); n++) {
                name = wanted + n;
            }
            names.put(new Key(verb, type, medium), name);
            MethodSpec.Builder method = MethodSpec.methodBuilder(name).addModifiers(Modifier.STATIC);
            definition.accept(method);
            methods.put(name, method.build());
        }
        return CodeBlock.of("_Parcel.$L($L)", name, arguments);
    }

    void addTo(TypeSpec.Builder owner) {
        if (!methods.isEmpty()) {
            owner.addType(TypeSpec.classBuilder("_Parcel")
                    .addModifiers(Modifier.PRIVATE, Modifier.STATIC, Modifier.FINAL)
                    .addMethods(methods.values())
                    .build());
        }
    }

    /** Reads the number of elements that follow, which is negative for null. */
    CodeBlock readCount(String parcel) {
        return onParcel("readCount", parcel, """
                int count = parcel.readInt();
                if (count > parcel.dataAvail() / 4) {
                    throw new $T(count + " elements cannot fit in " + parcel.dataAvail() + " bytes");
                }
                return count;
                """);
    }

    /** Reads the size word of a structured parcelable, and yields the position of its end. */
    CodeBlock readEnd(String parcel) {
        return onParcel("readEnd", parcel, """
                int size = parcel.readInt();
                if (size < 4 || size - 4 > parcel.dataAvail()) {
                    throw new $T("a parcelable claims " + size + " bytes, and " + parcel.dataAvail() + " follow");
                }
                return parcel.dataPosition() - 4 + size;
                """);
    }

    /** Puts a size word before what the fields write. */
    CodeBlock sized(String parcel, CodeBlock fields) {
        CodeBlock finish = medium.isSlot() ? CodeBlock.of("$L.writeSizeAt(_start)", parcel) : writeSize(parcel);
        return CodeBlock.of("int _start = $1L.dataPosition();\n$1L.writeInt(0);\n$2L$3L;\n", parcel, fields, finish);
    }

    private CodeBlock writeSize(String parcel) {
        return call(
                "writeSize",
                Type.Builtin.VOID,
                CodeBlock.of("$L, _start", parcel),
                method -> method.addParameter(Library.PARCEL, "parcel")
                        .addParameter(int.class, "start")
                        .addCode("""
                        int end = parcel.dataPosition();
                        parcel.setDataPosition(start);
                        parcel.writeInt(end - start);
                        parcel.setDataPosition(end);
                        """));
    }

    /** The {@code describeContents} bits of a field. */
    CodeBlock describe(CodeBlock value) {
        return call(
                "describe",
                Type.Builtin.VOID,
                value,
                method -> method.addParameter(Object.class, "value")
                        .returns(TypeName.INT)
                        .addCode("""
                        if (value instanceof $1T<?, ?> map) {
                            return describe(map.values());
                        }
                        if (value instanceof $2T<?> collection) {
                            return describe(collection.toArray());
                        }
                        int contents = value instanceof $3T ? $4T.CONTENTS_FILE_DESCRIPTOR : 0;
                        if (value instanceof Object[] elements) {
                            for (Object element : elements) {
                                contents |= describe(element);
                            }
                        }
                        return value instanceof $4T parcelable ? parcelable.describeContents() : contents;
                        """, Map.class, Collection.class, FileDescriptor.class, Library.PARCELABLE));
    }

    private CodeBlock onParcel(String name, String parcel, String body) {
        return call(
                name,
                Type.Builtin.VOID,
                CodeBlock.of("$L", parcel),
                method -> method.addParameter(medium.reader(), "parcel")
                        .returns(TypeName.INT)
                        .addCode(body, Library.BAD_PARCELABLE));
    }
}
