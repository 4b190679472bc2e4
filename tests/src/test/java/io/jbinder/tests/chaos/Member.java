package io.jbinder.tests.chaos;

import io.jbinder.engine.BinderProcess;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Threads;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Stage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.logging.Logger;

/** The inside of one JVM of a chaos run. */
final class Member {
    private static final int THREADS_PER_CLIENT = 2;

    /** What a healthy process may say under this load. Any other warning, such as of a dropped peer, is a finding. */
    private static final List<String> HARMLESS = List.of(
            "Oneway spam suspect",
            "starved for",
            "pool is stuck",
            "The handler of call " + Service.OVERFLOW,
            "cannot be reached: ");

    private static final Logger LOGGER = Logger.getLogger("io.jbinder");

    private final BinderProcess process;
    private final Role role;
    private final Ledger ledger;
    private final Contacts contacts;
    private final List<Sender> senders = new ArrayList<>();
    private Service service;

    // Guarded by this.
    private boolean resting;
    private int sending;

    private Member(BinderProcess process, Role role, Ledger ledger) {
        this.process = process;
        this.role = role;
        this.ledger = ledger;
        this.contacts = new Contacts(ledger);
    }

    static void join(Stage stage, Role role, Ledger ledger, long seed) {
        LOGGER.setUseParentHandlers(false);
        LOGGER.setFilter(entry -> {
            if (HARMLESS.stream().noneMatch(entry.getMessage()::contains)) {
                ledger.report(
                        "logged: " + entry.getMessage() + (entry.getThrown() == null ? "" : ": " + entry.getThrown()));
            }
            return false;
        });
        Thread.setDefaultUncaughtExceptionHandler((thread, e) -> ledger.report(e));
        stage.keep("member", new Member(stage.process(), role, ledger)).start(seed);
    }

    static Member of(Stage stage) {
        return stage.get("member");
    }

    Contacts contacts() {
        return contacts;
    }

    /** Starts no more calls, and waits for those under way. With nothing else going on, a lost wake-up shows. */
    synchronized void rest() throws InterruptedException {
        resting = true;
        while (sending > 0) {
            wait();
        }
    }

    synchronized void resume() {
        resting = false;
        notifyAll();
    }

    void sendOnewayTo(Role callee) throws RemoteException {
        senders.get(0).sendOnewayTo(callee);
    }

    void awaitOneways() throws Exception {
        for (Sender sender : senders) {
            sender.awaitOneways();
        }
    }

    /** Waits until this JVM has heard of, and can call, that life of a service. */
    void awaitContact(Role callee, int life) throws Exception {
        for (Contacts.Contact contact = null; contact == null || contact.life() != life; Thread.sleep(1)) {
            contact = contacts.find(callee);
        }
    }

    boolean ping(Role callee) {
        IBinder found = ServiceManager.of(process).checkService(callee.name());
        return found != null && found.pingBinder();
    }

    /** Returns how many oneway calls of each sender have run. */
    Map<Integer, Integer> shutDown() {
        if (!process.shutdown(Await.WATCHDOG.dividedBy(2))) {
            throw new AssertionError("The shutdown did not finish: " + process.snapshot());
        }
        return service == null ? Map.of() : service.onewaysRun();
    }

    void checkOnewaysRun(int life, Map<Integer, Integer> run) {
        senders.forEach(sender -> sender.checkOnewaysRun(life, run));
    }

    Footprint footprint() throws IOException {
        contacts.forgetDead();
        if (service != null) {
            service.forgetTheRun();
        }
        return Footprint.of(process);
    }

    private void start(long seed) {
        if (role == Role.MANAGER) {
            ServiceManager.host(process);
            return;
        }
        process.startThreadPool();
        ServiceManager manager = ServiceManager.of(process);
        role.callees().forEach(callee -> contacts.subscribe(manager, callee));
        int count = role.isClient() ? THREADS_PER_CLIENT : role.callees().isEmpty() ? 0 : 1;
        for (int thread = 0; thread < count; thread++) {
            senders.add(new Sender(ledger, contacts, role.callees(), thread, seed));
        }
        if (role.isClient()) {
            senders.forEach(sender -> Threads.startDaemon("sender", () -> keepSending(sender)));
        } else {
            service = new Service(ledger, senders.isEmpty() ? null : senders.get(0));
            manager.addService(role.name(), service);
        }
    }

    private void keepSending(Sender sender) {
        try {
            while (true) {
                beginBurst();
                try {
                    sender.sendBurst();
                } finally {
                    endBurst();
                }
            }
        } catch (Exception | AssertionError e) {
            ledger.report(e);
        }
    }

    private synchronized void beginBurst() throws InterruptedException {
        while (resting) {
            wait();
        }
        sending++;
    }

    private synchronized void endBurst() {
        if (--sending == 0 && resting) {
            notifyAll();
        }
    }
}
