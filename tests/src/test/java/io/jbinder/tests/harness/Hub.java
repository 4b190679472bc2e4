package io.jbinder.tests.harness;

import static io.jbinder.tests.harness.Calls.askBinder;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.BinderProxy;
import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.servicemanager.internal.protocol.IServiceManager;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** The context manager through which actors hand each other objects. It lets go of each as it passes it on. */
final class Hub {
    /** In a world with a {@link Bridge}, where handle 0 is a service manager, it is a service. */
    static final String NAME = "hub";

    private static final int PUT = 1;
    private static final int TAKE = 2;

    private Hub() {}

    static void host(BinderProcess process, boolean bridged) {
        Queue<IBinder> waiting = new ConcurrentLinkedQueue<>();
        Binder hub = binderOf((code, data, reply) -> {
            if (code == PUT) {
                waiting.add(data.readStrongBinder());
            } else {
                BinderProxy passed = (BinderProxy) waiting.remove();
                reply.writeStrongBinder(passed);
                passed.release();
            }
        });
        if (bridged) {
            ServiceManager.of(process).addService(NAME, hub);
        } else {
            process.becomeContextManager(hub);
        }
        process.startThreadPool();
    }

    static void put(BinderProcess process, IBinder binder) throws Exception {
        call(find(process), PUT, data -> data.writeStrongBinder(binder));
    }

    static IBinder take(BinderProcess process) throws Exception {
        return askBinder(find(process), TAKE);
    }

    /** It goes round {@link ServiceManager}, whose own objects would show in the process's snapshot. */
    private static IBinder find(BinderProcess process) throws Exception {
        if (System.getProperty(Bridge.PROPERTY) == null) {
            return process.getContextObject();
        }
        IServiceManager manager = IServiceManager.Stub.asInterface(process.getContextObject());
        Await.until("the hub is imported", () -> manager.checkService(NAME) != null);
        return manager.checkService(NAME);
    }
}
