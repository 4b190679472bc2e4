package io.jbinder.aidl.internal.generator;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.WildcardTypeName;
import io.jbinder.aidl.internal.model.Library;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Type.Builtin;
import io.jbinder.aidl.internal.model.Type.Primitive;
import io.jbinder.aidl.internal.model.Variable;
import java.io.FileDescriptor;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Flow;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** How the types of the model are spelled in Java. */
final class JavaTypes {
    private JavaTypes() {}

    static TypeName of(Variable variable) {
        return variable.nullable() ? nullable(of(variable.type())) : of(variable.type());
    }

    static TypeName nullable(TypeName type) {
        return type.annotated(AnnotationSpec.builder(Nullable.class).build());
    }

    static TypeName of(Type type) {
        if (type instanceof Primitive primitive) {
            return primitive(primitive);
        } else if (type instanceof Builtin builtin) {
            return builtin(builtin);
        } else if (type instanceof Type.AidlEnum aidlEnum) {
            return of(aidlEnum.backing());
        } else if (type instanceof Type.Parcelable parcelable) {
            return generic(parcelable.name(), parcelable.arguments());
        } else if (type instanceof Type.Interface remote) {
            return remote.name();
        } else if (type instanceof Type.ArrayOf array) {
            return ArrayTypeName.of(of(array.component()));
        } else if (type instanceof Type.ListOf list) {
            return generic(ClassName.get(List.class), List.of(list.element()));
        } else if (type instanceof Type.SetOf set) {
            return generic(ClassName.get(Set.class), List.of(set.element()));
        } else if (type instanceof Type.CollectionOf collection) {
            return generic(ClassName.get(Collection.class), List.of(collection.element()));
        } else if (type instanceof Type.Alias alias) {
            return alias.name();
        } else if (type instanceof Type.Converted converted) {
            return converted.name();
        } else if (type instanceof Type.MapOf map) {
            return generic(ClassName.get(Map.class), List.of(map.key(), map.value()));
        } else if (type instanceof Type.OptionalOf optional) {
            return generic(ClassName.get(Optional.class), List.of(optional.element()));
        } else if (type instanceof Type.Future future) {
            return generic(future.name(), List.of(future.result()));
        } else if (type instanceof Type.Publisher publisher) {
            return generic(ClassName.get(Flow.Publisher.class), List.of(publisher.item()));
        } else if (type instanceof Type.Boxed boxed) {
            return of(boxed.primitive()).box();
        }
        return type instanceof Type.JavaEnum javaEnum ? javaEnum.name() : ((Type.Composite) type).name();
    }

    static TypeName erased(TypeName type) {
        if (type instanceof ArrayTypeName array) {
            return ArrayTypeName.of(erased(array.componentType()));
        }
        return type instanceof ParameterizedTypeName generic ? generic.rawType() : type;
    }

    /** The type as part of a method's name, such as {@code MapOfStringAndIntArray}. */
    static String inWords(TypeName type) {
        if (type instanceof ArrayTypeName array) {
            return inWords(array.componentType()) + "Array";
        }
        if (type instanceof ParameterizedTypeName generic) {
            return generic.typeArguments().stream()
                    .map(JavaTypes::inWords)
                    .collect(Collectors.joining("And", inWords(generic.rawType()) + "Of", ""));
        }
        if (type instanceof WildcardTypeName wildcard) {
            return "Some" + inWords(wildcard.upperBounds().get(0));
        }
        return capitalized(type instanceof ClassName name ? name.simpleName() : type.toString());
    }

    static String capitalized(String name) {
        return Character.toUpperCase(name.charAt(0)) + name.substring(1);
    }

    private static TypeName generic(ClassName name, List<Type> arguments) {
        TypeName[] boxed =
                arguments.stream().map(argument -> of(argument).box()).toArray(TypeName[]::new);
        return boxed.length == 0 ? name : ParameterizedTypeName.get(name, boxed);
    }

    private static TypeName primitive(Primitive type) {
        return switch (type) {
            case BOOLEAN -> TypeName.BOOLEAN;
            case BYTE -> TypeName.BYTE;
            case CHAR -> TypeName.CHAR;
            case SHORT -> TypeName.SHORT;
            case INT -> TypeName.INT;
            case LONG -> TypeName.LONG;
            case FLOAT -> TypeName.FLOAT;
            case DOUBLE -> TypeName.DOUBLE;
        };
    }

    private static TypeName builtin(Builtin type) {
        return switch (type) {
            case VOID -> TypeName.VOID;
            case STRING -> ClassName.get(String.class);
            case CHAR_SEQUENCE -> ClassName.get(CharSequence.class);
            case BINDER -> Library.IBINDER;
            case FILE_DESCRIPTOR -> ClassName.get(FileDescriptor.class);
            case PARCELABLE_HOLDER -> Library.PARCELABLE_HOLDER;
            case RAW_LIST -> ClassName.get(List.class);
            case RAW_MAP -> ClassName.get(Map.class);
        };
    }
}
