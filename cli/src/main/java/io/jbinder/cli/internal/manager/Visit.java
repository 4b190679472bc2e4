package io.jbinder.cli.internal.manager;

import io.jbinder.cli.internal.CommandException;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.Driver;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.seam.ProcessSeam;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Threads;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.servicemanager.internal.client.Client;
import io.jbinder.servicemanager.internal.client.ManagerLink;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;

/** A tool's stay in a world. Unlike a service, a tool does not wait for a manager to appear. */
final class Visit implements AutoCloseable {
    /** How long a tool waits for the manager, or for a process to say something about itself. */
    static final Duration PATIENCE = Duration.ofSeconds(5);

    private static final int PARALLEL_QUESTIONS = 32;

    private final Driver driver;
    private final BinderProcess process;
    private final ExecutorService askers =
            Executors.newFixedThreadPool(PARALLEL_QUESTIONS, task -> Threads.newDaemon("asker", task));
    private final Thread onSignal;

    Visit(DirectoryOption directory) throws RemoteException {
        driver = directory.driver();
        // Ctrl-C is how the live commands end, and it should leave no socket file.
        onSignal = new Thread(driver::close, "leave");
        process = driver.open(ProcessConfig.defaults().withCallTimeout(PATIENCE));
        try {
            process.getContextObject();
        } catch (CallTimeoutException e) {
            driver.close();
            throw new CommandException("The service manager in " + driver + " does not answer. Is it stopped?", e);
        } catch (RemoteException e) {
            driver.close();
            throw e;
        }
        Runtime.getRuntime().addShutdownHook(onSignal);
    }

    BinderProcess process() {
        return process;
    }

    /** False once Ctrl-C has closed it. */
    boolean isOpen() {
        return !ProcessSeam.of(process).isClosed();
    }

    ServiceManager names() {
        return ServiceManager.of(process);
    }

    <T> T ask(ManagerLink.Request<T> request) {
        return Client.of(process).link().ask(request);
    }

    /** Puts a question to many processes at once, so that a stopped one costs the others nothing. */
    <S, T> List<T> askAll(List<S> subjects, Function<S, T> question) {
        List<CompletableFuture<T>> answers = subjects.stream()
                .map(subject -> CompletableFuture.supplyAsync(() -> question.apply(subject), askers))
                .toList();
        return answers.stream().map(CompletableFuture::join).toList();
    }

    void inBackground(Runnable task) {
        askers.execute(task);
    }

    @Override
    public void close() {
        askers.shutdownNow();
        driver.close();
        try {
            Runtime.getRuntime().removeShutdownHook(onSignal);
        } catch (IllegalStateException shuttingDown) {
            // The hook is running, and does the same.
        }
    }
}
