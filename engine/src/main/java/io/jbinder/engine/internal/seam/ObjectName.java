package io.jbinder.engine.internal.seam;

import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.internal.objects.Face;
import io.jbinder.engine.internal.objects.NodeKey;
import io.jbinder.engine.internal.objects.Ref;
import org.jspecify.annotations.Nullable;

/** An object of this world. Whoever knows its name can claim it, so a name never leaves the host. */
public final class ObjectName {
    final NodeKey key;
    private final long processId;

    ObjectName(long processId, NodeKey key) {
        this.processId = processId;
        this.key = key;
    }

    /** Null if the object is dead. */
    public static @Nullable ObjectName of(BinderProxy proxy) {
        return of(((Face) proxy).ref());
    }

    static @Nullable ObjectName of(Ref ref) {
        return ref.isGone() ? null : new ObjectName(ref.owner().id(), ref.key());
    }

    public long processId() {
        return processId;
    }

    public boolean isContextObject() {
        return key.isRoot();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ObjectName that && processId == that.processId && key.equals(that.key);
    }

    @Override
    public int hashCode() {
        return 31 * Long.hashCode(processId) + Long.hashCode(key.id());
    }
}
