package io.jbinder.engine.internal.objects;

import io.jbinder.engine.BinderProxy;

/** The proxy of a {@link Ref}, as far as this layer knows it. The layer that makes calls provides it. */
public interface Face extends BinderProxy {
    interface Factory {
        /** The caller has a pin. The face takes one of its own. */
        Face newFace(Ref ref);
    }

    Ref ref();

    boolean isReleased();

    DeathLinks links();
}
