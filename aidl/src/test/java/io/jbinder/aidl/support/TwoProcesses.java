package io.jbinder.aidl.support;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;

/** A server and a client in this JVM. */
public final class TwoProcesses implements AutoCloseable {
    private final Driver driver = Driver.embedded();
    public final BinderProcess server = driver.open();
    public final BinderProcess client = driver.open();

    /** Returns the client's proxy for the service. */
    public IBinder serve(IBinder service) throws RemoteException {
        server.becomeContextManager((Binder) service);
        server.startThreadPool();
        return client.getContextObject();
    }

    @Override
    public void close() {
        driver.close();
    }
}
