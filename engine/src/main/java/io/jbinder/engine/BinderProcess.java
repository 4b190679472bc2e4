package io.jbinder.engine;

import io.jbinder.engine.internal.pool.Agents;
import io.jbinder.engine.internal.pool.Poller;
import io.jbinder.engine.internal.pool.ThreadPool;
import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import java.io.IOException;
import java.nio.channels.SelectableChannel;
import java.time.Duration;
import java.util.Objects;
import org.agrona.concurrent.Agent;

/**
 * One member of a driver's world, with its own objects, proxies and thread pool; Android's {@code ProcessState}.
 * Safe for any thread.
 */
public final class BinderProcess implements AutoCloseable {
    private final LocalProcess process;
    private final ThreadPool pool;
    private final Poller poller;

    BinderProcess(LocalProcess process) {
        this.process = process;
        this.pool = process.pool();
        this.poller = pool.poller();
    }

    /** Starts the first pool thread; more follow on demand. Later calls do nothing. Pool threads are daemons. */
    public void startThreadPool() {
        process.checkOpen();
        pool.start();
    }

    /** Lends the calling thread to the pool until the process closes or the thread is interrupted while idle. */
    public void joinThreadPool() {
        pool.join();
    }

    /**
     * Sets how many threads the pool may start beyond its first.
     *
     * @throws IllegalStateException if that would shrink a pool that has started
     */
    public void setThreadPoolMaxThreadCount(int maxThreads) {
        pool.setMaxThreads(maxThreads);
    }

    /** The most threads that the pool can come to: the first, those it may start, and those that joined. */
    public int getThreadPoolMaxTotalThreadCount() {
        return pool.maxTotalThreads();
    }

    /** Waits until fewer than the maximum of threads are busy. */
    public void blockUntilThreadAvailable() throws InterruptedException {
        pool.awaitRoom();
    }

    /**
     * Serves from your own loop in place of a pool. The channel is readable while work waits: register it with a
     * selector, and call {@link #handlePolledCommands()} when it is ready. Do not read or close it.
     */
    public SelectableChannel setupPolling() throws IOException {
        process.checkOpen();
        return poller.channel();
    }

    /** Runs waiting calls and death notices on this thread, without blocking, and returns how many it ran. */
    public int handlePolledCommands() {
        return poller.handleQueued();
    }

    /** Serves from a duty cycle in place of a pool. While the cycle spins, callers make no system call. */
    @SuppressWarnings("exports") // Which Agrona, if any, is for the application to say.
    public Agent asAgent() {
        process.checkOpen();
        return Agents.of(poller.dutyCycle());
    }

    /**
     * Makes the object handle 0 of this world until the process closes. {@code ServiceManager.host} does this.
     *
     * @throws IllegalStateException if the world has a context manager, or the object has been sent before
     * @throws SecurityException if the last context manager belonged to another user
     */
    public void becomeContextManager(Binder object) {
        process.becomeContextManager(Objects.requireNonNull(object, "object"));
    }

    /**
     * Handle 0: the object of the present context manager. The proxy dies with that manager; ask again for its
     * successor.
     *
     * @throws DeadObjectException if there is no context manager
     * @throws TransactionStatusException in the context manager's own process, which has the object itself
     */
    public IBinder getContextObject() throws RemoteException {
        return process.contextObject();
    }

    public ProcessConfig config() {
        return process.config();
    }

    /** What is going on inside this process now. */
    public ProcessSnapshot snapshot() {
        return process.snapshot();
    }

    /**
     * Ends this process in order, and then closes it. It gives up its names and refuses new calls with {@link
     * CallRefusedException}. It finishes the calls that it has taken, oneway calls and futures included, and sends what
     * it has yet to send. When the time is up, or the thread is interrupted, it closes as {@link #close()} does.
     *
     * <p>A handler or a death recipient of this process cannot wait for itself. There, this returns false at once, and
     * the shutdown goes on in the background.
     *
     * @return whether all was done in time
     */
    public boolean shutdown(Duration timeout) {
        return process.shutdown(Objects.requireNonNull(timeout, "timeout"));
    }

    /**
     * Ends this process at once, which its peers see as its death. Calls in and out fail with {@link
     * DeadObjectException}. Running handlers finish, but are not waited for. Oneway calls that it has sent still run.
     */
    @Override
    public void close() {
        process.close();
    }

    @Override
    public String toString() {
        return process.toString();
    }
}
