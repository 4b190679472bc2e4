package io.jbinder.gateway.internal.link;

import io.jbinder.gateway.internal.net.Loop;
import io.jbinder.gateway.internal.wire.BadFrameException;
import io.jbinder.gateway.internal.wire.Frame;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The objects behind the link that this world holds, one {@link Import} for each. For the loop only. */
final class Imports {
    private final StandIns standIns;
    private final Outbound out;
    private final Import.Way way;
    private final int maxObjects;
    private final Consumer<Import> onMaybeUnused;
    private final Map<Long, Import> byId = new HashMap<>();

    Imports(StandIns standIns, Outbound out, Loop loop, Import.Way way, int maxObjects) {
        this.standIns = standIns;
        this.out = out;
        this.way = way;
        this.maxObjects = maxObjects;
        this.onMaybeUnused = object -> loop.post(() -> releaseIfUnused(object));
    }

    /** Returns it pinned, or null if its process has died. */
    @Nullable
    Import receive(int process, long id) {
        StandIn owner = standIns.find(process);
        if (owner == null) {
            return null;
        }
        Import object = byId.get(id);
        if (object == null) {
            if (byId.size() == maxObjects) {
                throw new BadFrameException("more than " + maxObjects + " objects");
            }
            object = new Import(id, owner, way, onMaybeUnused);
            byId.put(id, object);
            owner.importIds.add(id);
        } else if (!object.owner.equals(owner)) {
            throw new BadFrameException("the object " + id + " as that of two processes");
        }
        object.count++;
        object.pin();
        return object;
    }

    void onDeath(StandIn owner) {
        owner.importIds.forEach(byId::remove);
        owner.importIds.clear();
    }

    private void releaseIfUnused(Import object) {
        if (object.retireIfUnused() && byId.remove(object.id, object)) {
            object.owner.importIds.remove(object.id);
            out.send(new Frame.Release(object.id, object.count));
        }
    }
}
