package io.jbinder.tests.errors;

import static io.jbinder.tests.harness.Calls.askInt;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.bytes;
import static io.jbinder.tests.harness.Calls.call;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProxy;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.tests.harness.Promiser;
import io.jbinder.tests.harness.PromiserStub;
import io.jbinder.tests.harness.Teller;
import io.jbinder.tests.harness.TellerStub;
import io.jbinder.tests.harness.Tellers;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** A service that takes every {@link CallKind}, and a client's hold on it. */
record Workbench(BinderProxy service, Teller teller, Promiser promiser, int client) {
    static final int PARTS = 1;
    static final int ECHO = 2;
    /** Client. Counted. */
    static final int COUNT = 3;
    /** Client. Replies with its count. */
    static final int COUNTED = 4;
    /** Object. Calls it back, and replies with a new one. */
    static final int VISIT = 5;
    /** Takes longer than its caller waits. */
    static final int DAWDLE = 6;

    static Binder serve() {
        Map<Integer, AtomicInteger> counts = new ConcurrentHashMap<>();
        IBinder teller = Tellers.serve((client, number) ->
                counts.computeIfAbsent(client, key -> new AtomicInteger()).addAndGet((int) number));
        IBinder promiser = Promiser.serve(
                size -> CompletableFuture.supplyAsync(() -> bytes(size), task -> new Thread(task).start()));
        return binderOf((code, data, reply) -> {
            switch (code) {
                case PARTS -> {
                    reply.writeStrongBinder(teller);
                    reply.writeStrongBinder(promiser);
                }
                case ECHO -> reply.appendFrom(data, 0, data.dataSize());
                case COUNT ->
                    counts.computeIfAbsent(data.readInt(), key -> new AtomicInteger())
                            .incrementAndGet();
                case COUNTED ->
                    reply.writeInt(counts.getOrDefault(data.readInt(), new AtomicInteger())
                            .get());
                case VISIT -> {
                    reply.writeInt(askInt(data.readStrongBinder(), 1));
                    reply.writeStrongBinder(new Binder());
                }
                default -> Thread.sleep(3);
            }
        });
    }

    /** The number tells this client's oneway calls from those of others. */
    static Workbench of(IBinder service, int client) throws Exception {
        return call(
                service,
                PARTS,
                data -> {},
                reply -> new Workbench(
                        (BinderProxy) service,
                        TellerStub.asInterface(reply.readStrongBinder()),
                        PromiserStub.asInterface(reply.readStrongBinder()),
                        client));
    }

    int onewaysRun() throws Exception {
        return call(service, COUNTED, data -> data.writeInt(client), Parcel::readInt);
    }
}
