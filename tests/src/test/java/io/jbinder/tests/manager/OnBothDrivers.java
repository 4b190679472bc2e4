package io.jbinder.tests.manager;

import io.jbinder.tests.harness.World;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs each test embedded, and with a JVM for each actor. */
@ParameterizedClass
@EnumSource(World.Kind.class)
abstract class OnBothDrivers extends ManagedWorld {
    @Parameter
    World.Kind kind;

    @Override
    protected World.Kind kind() {
        return kind;
    }
}
