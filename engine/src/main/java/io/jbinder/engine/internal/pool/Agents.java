package io.jbinder.engine.internal.pool;

import io.jbinder.platform.internal.os.Self;
import java.util.function.IntSupplier;
import org.agrona.concurrent.Agent;

/** The one place where the engine meets the application's Agrona. Nothing else needs it to be there. */
public final class Agents {
    private Agents() {}

    public static Agent of(IntSupplier dutyCycle) {
        try {
            // Its module has had several names, and may be on the class path.
            Agents.class
                    .getModule()
                    .addReads(Class.forName("org.agrona.concurrent.Agent").getModule());
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException("An agent needs Agrona (org.agrona:agrona), which is not there", e);
        }
        return new Agent() {
            @Override
            public int doWork() {
                return dutyCycle.getAsInt();
            }

            @Override
            public String roleName() {
                return "binder:" + Self.PID + "_agent";
            }
        };
    }
}
