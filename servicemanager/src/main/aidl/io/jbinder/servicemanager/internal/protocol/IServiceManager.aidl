package io.jbinder.servicemanager.internal.protocol;

import io.jbinder.servicemanager.IClientCallback;
import io.jbinder.servicemanager.IServiceCallback;

/** Handle 0. A method's code is its id plus one. Codes up to 14 are Android's, and those from 101 are ours. */
@Descriptor(value="android.os.IServiceManager")
interface IServiceManager {
    @nullable IBinder getService(@nullable String name) = 0;
    @nullable IBinder checkService(@nullable String name) = 1;
    void addService(@nullable String name, @nullable IBinder service, boolean allowIsolated, int dumpPriority) = 2;
    String[] listServices(int dumpPriority) = 3;
    void registerForNotifications(@nullable String name, @nullable IServiceCallback callback) = 4;
    void unregisterForNotifications(@nullable String name, @nullable IServiceCallback callback) = 5;
    boolean isDeclared(@nullable String name) = 6;
    String[] getDeclaredInstances(@nullable String iface) = 7;
    @nullable String updatableViaApex(@nullable String name) = 8;
    String[] getUpdatableNames(@nullable String apexName) = 9;
    @nullable ConnectionInfo getConnectionInfo(@nullable String name) = 10;
    void registerClientCallback(@nullable String name, @nullable IBinder service, @nullable IClientCallback callback) = 11;
    void tryUnregisterService(@nullable String name, @nullable IBinder service) = 12;
    ServiceDebugInfo[] getServiceDebugInfo() = 13;

    /** Introduces the caller. Returns the manager once more, as an object whose proxy no user can release. */
    IServiceManager attach(IProcessAgent agent, IInspector inspector) = 100;

    /** As addService. A publication that is restored after a manager's death replaces nothing, and then gives false. */
    boolean publish(in Publication publication, boolean restored) = 101;

    /** Subscribes, and has the service started whenever it is absent. False if it is neither there nor declared. */
    boolean await(String key, IWaiter waiter, boolean start) = 102;

    oneway void stopAwaiting(String key, IWaiter waiter) = 103;

    /** The next part of listServices, small enough for any region. Empty at the end. */
    String[] listServicesAfter(int dumpPriority, String name) = 104;

    /** As registerClientCallback, for a callback that last heard the given value. */
    void restoreClientCallback(String name, IBinder service, IClientCallback callback, boolean hadClients) = 105;

    /** Tells how many processes hold a service now. */
    void reportHolders(String name, int holders) = 106;

    /** Answers IProcessAgent.countHolders. */
    oneway void answerHolders(String name, long question, int holders) = 107;

    /** The other processes that the caller may inspect. */
    ProcessInfo[] listProcesses() = 108;

    /** The process that registered the name, or null. */
    @nullable IInspector getInspector(String name) = 109;

    /** One line for each supervised service; none for a caller that may not inspect the manager. */
    String[] describeSupervised() = 110;

    /** Removes all that the caller has registered, because it is shutting down. */
    void withdrawAll() = 111;

    /** Removes the name if the caller has registered it, whatever clients it has. */
    void withdraw(String name) = 112;
}
