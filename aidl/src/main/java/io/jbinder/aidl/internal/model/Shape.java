package io.jbinder.aidl.internal.model;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a {@link Type.Composite} is made of. */
public sealed interface Shape {
    /**
     * The state of a record or a plain class, in the order in which it travels.
     *
     * @param constructorArguments the names of the properties that the constructor takes, in its order
     * @param extensible whether an object may turn out to be of a subclass
     */
    record Components(List<Property> properties, List<String> constructorArguments, boolean extensible)
            implements Shape {
        public List<Variable> components() {
            return properties.stream().map(Property::variable).toList();
        }

        /** The expression that gets a component from an object. */
        public String get(String object, Variable component) {
            return object + "."
                    + properties.get(components().indexOf(component)).getter();
        }
    }

    /**
     * A component and its accessors, as they follow {@code object.} in Java.
     *
     * @param setter has {@code %s} for the value; null if the constructor takes it
     */
    record Property(
            Variable variable, String getter, @Nullable String setter) {}

    /** The permitted subtypes of a sealed type, by the name under which each travels. */
    record Alternatives(Map<String, Type> alternatives) implements Shape {}
}
