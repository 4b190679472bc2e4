package io.jbinder.aidl.internal.analysis;

import static io.jbinder.aidl.internal.analysis.AnnotationSchema.Place.CONSTANT;
import static io.jbinder.aidl.internal.analysis.AnnotationSchema.Place.ENUM;
import static io.jbinder.aidl.internal.analysis.AnnotationSchema.Place.FIELD;
import static io.jbinder.aidl.internal.analysis.AnnotationSchema.Place.INTERFACE;
import static io.jbinder.aidl.internal.analysis.AnnotationSchema.Place.METHOD;
import static io.jbinder.aidl.internal.analysis.AnnotationSchema.Place.PARAMETER;
import static io.jbinder.aidl.internal.analysis.AnnotationSchema.Place.PARCELABLE;
import static io.jbinder.aidl.internal.analysis.AnnotationSchema.Place.TYPE_ARGUMENT;
import static io.jbinder.aidl.internal.analysis.AnnotationSchema.Place.UNION;
import static java.util.Map.entry;

import io.jbinder.aidl.internal.model.Type;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Where an annotation may stand, and what it takes.
 *
 * @param parameters empty for one that has no effect here, whose arguments are then left alone
 * @param needsArgument whether at least one must be given
 */
record AnnotationSchema(Set<Place> places, Map<String, Type> parameters, boolean needsArgument) {
    enum Place {
        INTERFACE,
        PARCELABLE,
        UNION,
        ENUM,
        METHOD,
        FIELD,
        CONSTANT,
        PARAMETER,
        TYPE_ARGUMENT
    }

    private static final Type FLAG = Type.Primitive.BOOLEAN;
    private static final Type TEXT = Type.Builtin.STRING;
    private static final Type TEXTS = new Type.ArrayOf(TEXT, List.of());
    private static final AnnotationSchema IGNORED = marker(Place.values());

    static final Map<String, AnnotationSchema> BY_NAME = Map.ofEntries(
            entry("nullable", marker(METHOD, FIELD, CONSTANT, PARAMETER, TYPE_ARGUMENT)),
            entry("Backing", new AnnotationSchema(Set.of(ENUM), Map.of("type", TEXT), true)),
            entry("Descriptor", new AnnotationSchema(Set.of(INTERFACE), Map.of("value", TEXT), true)),
            entry(
                    "EnforcePermission",
                    new AnnotationSchema(
                            Set.of(INTERFACE, METHOD), Map.of("value", TEXT, "anyOf", TEXTS, "allOf", TEXTS), true)),
            entry("FixedSize", marker(PARCELABLE, UNION)),
            entry("JavaDefault", marker(INTERFACE)),
            entry("JavaDelegator", marker(INTERFACE)),
            entry(
                    "JavaDerive",
                    new AnnotationSchema(
                            Set.of(PARCELABLE, UNION, ENUM), Map.of("toString", FLAG, "equals", FLAG), false)),
            entry("JavaOnlyImmutable", marker(PARCELABLE, UNION)),
            entry(
                    "JavaPassthrough",
                    new AnnotationSchema(EnumSet.allOf(Place.class), Map.of("annotation", TEXT), true)),
            entry("SensitiveData", marker(INTERFACE)),
            entry("VintfStability", marker(INTERFACE, PARCELABLE, UNION, ENUM)),
            entry("Hide", IGNORED),
            entry("JavaOnlyStableParcelable", IGNORED),
            entry("JavaSuppressLint", IGNORED),
            entry("SystemApi", IGNORED),
            entry("NdkOnlyStableParcelable", IGNORED),
            entry("PermissionManuallyEnforced", IGNORED),
            entry("PropagateAllowBlocking", IGNORED),
            entry("RequiresNoPermission", IGNORED),
            entry("RustDerive", IGNORED),
            entry("RustOnlyStableParcelable", IGNORED),
            entry("SuppressWarnings", IGNORED),
            entry("UnsupportedAppUsage", IGNORED),
            entry("utf8InCpp", IGNORED));

    private static AnnotationSchema marker(Place... places) {
        return new AnnotationSchema(Set.of(places), Map.of(), false);
    }
}
