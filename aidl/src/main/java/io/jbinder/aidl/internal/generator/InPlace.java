package io.jbinder.aidl.internal.generator;

import io.jbinder.aidl.internal.model.Library;
import io.jbinder.aidl.internal.model.Method;
import io.jbinder.aidl.internal.model.Service;
import io.jbinder.aidl.internal.model.Shape;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Type.Builtin;
import io.jbinder.aidl.internal.model.Variable;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Which values and methods get code that works in a slot. Whether a value also fits there shows only at run time. */
final class InPlace {
    /**
     * Code for a slot is longer than that for a parcel, and must not be what makes a class too large. So the methods of
     * a stub beyond this number, and a parcelable with more fields, work through a parcel.
     */
    static final int MAX_MEMBERS = 1000;

    private final Map<Type.Composite, Shape> shapes;
    private final Set<Type.Composite> seen = new HashSet<>();

    private InPlace(Map<Type.Composite, Shape> shapes) {
        this.shapes = shapes;
    }

    /** Only a parcel can be wiped, so a sensitive interface has no such methods. */
    static boolean suits(Method method, Service service) {
        InPlace types = new InPlace(service.shapes());
        return !service.sensitive()
                && !Signatures.isBuiltIn(method)
                && types.allow(method.result())
                && method.parameters().stream()
                        .allMatch(each -> each.direction() == Method.Direction.IN
                                && types.allow(each.variable().type()));
    }

    static boolean suits(List<Variable> fields) {
        return fields.size() <= MAX_MEMBERS
                && fields.stream().map(Variable::type).allMatch(new InPlace(Map.of())::allow);
    }

    private boolean allow(Type type) {
        if (type instanceof Type.ArrayOf array) {
            return allow(array.element());
        } else if (type instanceof Type.OptionalOf optional) {
            return allow(optional.element());
        } else if (type instanceof Type.Alias alias) {
            return allow(alias.actual());
        } else if (type instanceof Type.Converted converted) {
            return converted.conversion().parts().stream().allMatch(part -> allow(part.type()));
        } else if (type instanceof Type.Parcelable parcelable) {
            return parcelable.arguments().isEmpty() && !parcelable.name().equals(Library.PARCEL_FILE_DESCRIPTOR);
        } else if (type instanceof Type.Composite composite) {
            // One that was seen is being judged, or was allowed: a refusal ends the whole search.
            return !seen.add(composite) || allowParts(composite);
        }
        return type == Builtin.VOID
                || type == Builtin.STRING
                || type instanceof Type.Primitive
                || type instanceof Type.Boxed
                || type instanceof Type.AidlEnum
                || type instanceof Type.JavaEnum;
    }

    private boolean allowParts(Type.Composite composite) {
        Shape shape = shapes.get(composite);
        if (shape instanceof Shape.Components record) {
            return record.components().stream().map(Variable::type).allMatch(this::allow);
        }
        return shape instanceof Shape.Alternatives sealed
                && sealed.alternatives().values().stream().allMatch(this::allow);
    }
}
