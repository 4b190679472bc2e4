package io.jbinder.aidl.internal.model;

import java.util.List;
import java.util.Map;

/** What a {@link Type.Composite} is made of. */
public sealed interface Shape {
    /** The components of a record, in order. */
    record Components(List<Variable> components) implements Shape {}

    /** The permitted subtypes of a sealed type, by the name under which each travels. */
    record Alternatives(Map<String, Type> alternatives) implements Shape {}
}
