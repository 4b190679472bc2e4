package io.jbinder.tests.errors;

import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.oneway;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.Deadline;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Teller;
import io.jbinder.tests.harness.TellerStub;
import java.io.FileDescriptor;
import java.time.Duration;

/** Each way that a call can take through the engine. It checks its own answer, with nothing that needs much stack. */
enum CallKind {
    SMALL(0, bench -> echo(bench, 64, Parcel.obtain())),
    COPIED(0, bench -> echo(bench, 100_000, Parcel.obtain())),
    IN_PLACE(0, bench -> echo(bench, 100_000, Parcel.obtain(bench.service()))),
    OBJECTS(
            0,
            bench -> call(
                    bench.service(),
                    Workbench.ECHO,
                    data -> {
                        data.writeStrongBinder(new Binder());
                        data.writeStrongBinder(TellerStub.asBinder(bench.teller()));
                    },
                    reply -> check(reply.readStrongBinder() instanceof Binder
                            && reply.readStrongBinder() instanceof BinderProxy))),
    DESCRIPTOR(0, bench -> call(bench.service(), Workbench.ECHO, data -> data.writeFileDescriptor(FileDescriptor.err))),
    NESTED(
            0,
            bench -> call(
                    bench.service(),
                    Workbench.VISIT,
                    data -> data.writeStrongBinder(binderOf((code, in, out) -> out.writeInt(7))),
                    reply -> check(reply.readInt() == 7 && reply.readStrongBinder() != null))),
    ONEWAY(1, bench -> oneway(bench.service(), Workbench.COUNT, data -> data.writeInt(bench.client()))),
    LARGE_ONEWAY(
            1,
            bench -> oneway(bench.service(), Workbench.COUNT, data -> {
                data.writeInt(bench.client());
                data.setDataSize(100_000);
            })),
    TYPED(
            0,
            bench -> check(
                    bench.teller().echo(new Teller.Slip(0, "a", null)).text().equals("a"))),
    LARGE_TYPED(0, bench -> check(bench.teller().fetch(100_000).length == 100_000)),
    TYPED_ONEWAY(1, bench -> bench.teller().tell(bench.client(), 1)),
    FUTURE(0, bench -> check(Await.get(bench.promiser().fetch(5_000)).length == 5_000)),
    ABANDONED(0, bench -> {
        Deadline soon = Deadline.after(Duration.ofMillis(1));
        try (soon) {
            call(bench.service(), Workbench.DAWDLE, data -> data.setDataSize(100_000));
        } catch (CallTimeoutException expected) {
            // Its room comes back with the late reply.
        }
    });

    private interface Maker {
        void make(Workbench bench) throws Exception;
    }

    /** How many oneway calls the service counts for it. */
    final int oneways;

    private final Maker maker;

    CallKind(int oneways, Maker maker) {
        this.oneways = oneways;
        this.maker = maker;
    }

    void make(Workbench bench) throws Exception {
        maker.make(bench);
    }

    private static void echo(Workbench bench, int size, Parcel data) throws RemoteException {
        try (data;
                Parcel reply = Parcel.obtain()) {
            data.writeInt(size);
            data.setDataSize(size);
            bench.service().transact(Workbench.ECHO, data, reply, 0);
            check(reply.dataSize() == size && reply.readInt() == size);
        }
    }

    private static boolean check(boolean right) {
        if (!right) {
            throw new AssertionError("A wrong answer");
        }
        return true;
    }
}
