package io.jbinder.tests.harness;

import static io.jbinder.tests.harness.Calls.askBinder;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.BinderProxy;
import io.jbinder.parcel.IBinder;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** The context manager through which actors hand each other objects. It lets go of each as it passes it on. */
final class Hub {
    private static final int PUT = 1;
    private static final int TAKE = 2;

    private Hub() {}

    static void host(BinderProcess process) {
        Queue<IBinder> waiting = new ConcurrentLinkedQueue<>();
        process.becomeContextManager(binderOf((code, data, reply) -> {
            if (code == PUT) {
                waiting.add(data.readStrongBinder());
            } else {
                BinderProxy passed = (BinderProxy) waiting.remove();
                reply.writeStrongBinder(passed);
                passed.release();
            }
        }));
        process.startThreadPool();
    }

    static void put(BinderProcess process, IBinder binder) throws Exception {
        call(process.getContextObject(), PUT, data -> data.writeStrongBinder(binder));
    }

    static IBinder take(BinderProcess process) throws Exception {
        return askBinder(process.getContextObject(), TAKE);
    }
}
