package io.jbinder.aidl.internal.generator;

import com.palantir.javapoet.ClassName;
import io.jbinder.aidl.internal.model.Declaration;
import io.jbinder.aidl.internal.model.Library;
import io.jbinder.aidl.internal.model.QualifiedName;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Value;
import io.jbinder.aidl.internal.model.Variable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Empty versions of the types that a declaration uses, so that javac can try its code before the real ones exist. */
public final class StandIns {
    private final Map<ClassName, StandIn> byName = new TreeMap<>();

    private static final class StandIn {
        String kind = "class";
        String afterName = "";
        final Set<String> members = new LinkedHashSet<>();
    }

    private StandIns() {}

    public static List<JavaSource> usedBy(Declaration declaration) {
        StandIns standIns = new StandIns();
        declaration.variables().forEach(standIns::add);
        return standIns.byName.keySet().stream()
                .filter(name -> name.enclosingClassName() == null
                        && !name.equals(declaration.common().name())
                        && !name.packageName().equals(Library.PARCEL.packageName()))
                .map(name -> new JavaSource(
                        name,
                        (name.packageName().isEmpty() ? "" : "package " + name.packageName() + ";\n")
                                + standIns.textOf(name)))
                .toList();
    }

    private void add(Variable variable) {
        add(variable.type());
        if (variable.value() != null) {
            variable.value().parts().forEach(this::add);
        }
    }

    private void add(Value value) {
        if (value instanceof Value.Enumerator enumerator) {
            // Java narrows an int constant to a byte that holds it, but never a long one.
            long number = enumerator.number().value();
            String constant = number == (int) number ? "int %s = %s;" : "long %s = %sL;";
            named(enumerator.owner()).members.add(constant.formatted(enumerator.name(), number));
        }
    }

    private void add(Type type) {
        if (type instanceof Type.ArrayOf array) {
            add(array.element());
        } else if (type instanceof Type.ListOf list) {
            add(list.element());
        } else if (type instanceof Type.MapOf map) {
            add(map.value());
        } else if (type instanceof Type.Parcelable parcelable) {
            addParcelable(parcelable);
        } else if (type instanceof Type.Interface remote) {
            StandIn standIn = named(remote.name());
            standIn.kind = "interface";
            standIn.afterName = " extends " + Library.IINTERFACE;
            standIn.members.add("class Stub { public static native %s asInterface(%s binder); }"
                    .formatted(remote.name().simpleName(), Library.IBINDER));
        } else if (type instanceof Type.AidlEnum aidlEnum) {
            StandIn standIn = named(aidlEnum.name());
            standIn.kind = "interface";
            standIn.members.add("""
                    class $ {
                        public static native String toString(%s value);
                        public static native String arrayToString(Object array);
                    }""".formatted(JavaTypes.of(type)));
        }
    }

    private void addParcelable(Type.Parcelable parcelable) {
        parcelable.arguments().forEach(this::add);
        String parameters = IntStream.range(0, parcelable.arguments().size())
                .mapToObj(i -> "T$" + i)
                .collect(Collectors.joining(", "));
        StandIn standIn = named(parcelable.name());
        standIn.afterName = (parameters.isEmpty() ? "" : "<" + parameters + ">") + " implements " + Library.PARCELABLE;
        String members = """
                public static %1$s.Creator<%2$s> CREATOR;
                public native int describeContents();
                public native void writeToParcel(%3$s parcel, int flags);
                public native void readFromParcel(%3$s parcel);
                """;
        standIn.members.add(
                members.formatted(Library.PARCELABLE, parcelable.name().simpleName(), Library.PARCEL));
    }

    private StandIn named(ClassName spelling) {
        ClassName name = QualifiedName.plain(spelling);
        if (name.enclosingClassName() != null) {
            named(name.enclosingClassName());
        }
        return byName.computeIfAbsent(name, key -> new StandIn());
    }

    private String textOf(ClassName name) {
        StandIn standIn = named(name);
        String nested = byName.keySet().stream()
                .filter(other -> name.equals(other.enclosingClassName()))
                .map(other -> "static " + textOf(other))
                .collect(Collectors.joining());
        return "public %s %s%s {\n%s\n%s}\n"
                .formatted(
                        standIn.kind, name.simpleName(), standIn.afterName, String.join("\n", standIn.members), nested);
    }
}
