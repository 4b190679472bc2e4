package io.jbinder.engine.internal.process;

import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.platform.internal.jvm.Log;

/**
 * Runs the static initialisers that calls need, while the first process opens. One that meets a full heap or the end of
 * a stack leaves its class broken for the life of the JVM, and a first call may come at any moment.
 */
final class Initialisers {
    /** By name, since most are private to their packages. A test holds this to all of the engine's that have one. */
    private static final String ENGINE = """
            wire.BriefLayout wire.Command wire.RingReader wire.RingWriter wire.Stash
            transport.Spinner transport.unix.UnixSocket
            flow.Patience flow.Patience$1 flow.Peer flow.Pen flow.Testament
            objects.MethodNames objects.Node objects.NodeKey objects.OutgoingObjects objects.Overrides objects.Ref
            calls.thread.BinderThread calls.thread.Priority calls.thread.Seat
            calls.callee.CommandReader calls.callee.CommandReader$1 calls.callee.Invoker
            calls.caller.Call calls.caller.SlotExchange calls.caller.TypedCall
            calls.typed.Alarm calls.typed.OwedResults calls.typed.PendingResult calls.typed.StubCache""";

    private static final String PARCEL = """
            buffer.ObjectTable buffer.ParcelBuffer buffer.ParcelPool
            codec.TokenCodec codec.WorkSource slot.InPlaceReader""";

    private static final String PLATFORM = "arena.Block jvm.Cleanups jvm.Deadlines jvm.Headroom jvm.Log vendor.Ring";

    private Initialisers() {}

    static void runAll() {
        // From the classes, in case a shading tool has moved them.
        run(Log.class, PLATFORM);
        run(ParcelBuffer.class, PARCEL);
        run(Initialisers.class, ENGINE);
        initialise(Parcel.class.getName());
    }

    /** The names are relative to the parent of the member's package. */
    private static void run(Class<?> member, String names) {
        String parent =
                member.getPackageName().substring(0, member.getPackageName().lastIndexOf('.') + 1);
        for (String name : names.replace('\n', ' ').split(" ", -1)) {
            initialise(parent.concat(name));
        }
    }

    private static void initialise(String name) {
        try {
            Class.forName(name);
        } catch (ClassNotFoundException removed) {
            // A shrinker has found that nothing uses it.
        }
    }
}
