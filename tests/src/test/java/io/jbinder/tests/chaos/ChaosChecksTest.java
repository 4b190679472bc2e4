package io.jbinder.tests.chaos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.internal.wire.Command;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.Forger;
import io.jbinder.tests.harness.JvmActor;
import io.jbinder.tests.harness.Script;
import io.jbinder.tests.harness.Stage;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** Commits each fault that the chaos run looks for, and sees it found. The later ones wreck the shared cast. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ChaosChecksTest {
    private static final Note FORGED = new Note(0, 0, 4, 10, 10);

    private static Cast cast;

    @BeforeAll
    static void start() throws Exception {
        cast = new Cast(1);
        cast.startLasting();
        cast.rest();
    }

    @AfterAll
    static void end() throws Exception {
        if (cast != null) {
            cast.close();
        }
    }

    @AfterEach
    void bePatientAgain() {
        cast.setWatchdog(Await.WATCHDOG);
    }

    private static IBinder server(Stage stage) throws RemoteException {
        return Member.of(stage).contacts().find(Role.LASTING_SERVER).binder();
    }

    private static void assertFound(String finding, Script.Action fault) throws Exception {
        assertThat(cast.ledger().findings()).doesNotContain(finding);
        cast.life(Role.LASTING_CLIENT).actor().run(fault);
        Await.until(finding, () -> cast.ledger().findings().contains(finding));
        assertThatThrownBy(cast::checkFindings).hasMessageContaining("Findings");
    }

    @Test
    @Order(1)
    void leaks() throws Exception {
        Cast.Holdings before = cast.settledHoldings();
        cast.awaitNoLeak(before);
        cast.life(Role.LASTING_CLIENT).actor().run(stage -> {
            stage.keep("heap", new byte[(int) (2 * Footprint.HEAP_SLACK_KIB) << 10]);
            // A process that is never closed leaves a file, and a channel in the server that it calls.
            BinderProcess forgotten = stage.driver().open();
            stage.keep("proxy", ServiceManager.of(forgotten).checkService(Role.LASTING_SERVER.name()))
                    .pingBinder();
            Note note = new Note(0, 1, 1, 0, 5_000);
            Parcel data = Parcel.obtain();
            note.writeTo(data);
            data.writeInt(0);
            data.writeStrongBinder(note.asObject());
            data.writeBoolean(false);
            server(stage).transact(Service.VISIT, data, stage.keep("reply", Parcel.obtain()), 0);
        });
        cast.setWatchdog(Duration.ofSeconds(2));

        assertThatThrownBy(() -> cast.awaitNoLeak(before))
                .hasMessageContainingAll(
                        "Leak of [files",
                        "heap in LASTING_CLIENT",
                        "references in LASTING_CLIENT",
                        "mappings in LASTING_SERVER",
                        "descriptors in LASTING_SERVER",
                        "nodes in LASTING_SERVER",
                        "buffers in LASTING_SERVER");
    }

    @Test
    @Order(2)
    void aHang() throws Exception {
        JvmActor server = cast.life(Role.LASTING_SERVER).actor();
        server.signal("STOP");
        cast.setWatchdog(Duration.ofMillis(500));

        assertThatThrownBy(cast::rest).hasMessageStartingWith("Hang");
        server.signal("CONT");
    }

    @Test
    @Order(3)
    void aCallThatRunsTwice() throws Exception {
        assertFound("ran twice", stage -> {
            Calls.call(server(stage), Service.ECHO, FORGED::writeTo);
            Calls.call(server(stage), Service.ECHO, FORGED::writeTo);
        });
    }

    @Test
    @Order(3)
    void aGapInOnewayCalls() throws Exception {
        assertFound("oneway 0 was due", stage -> Calls.oneway(server(stage), Service.ONEWAY, FORGED::writeTo));
    }

    @Test
    @Order(3)
    void aDamagedPayload() throws Exception {
        assertFound(
                "wrong checksum",
                stage -> Calls.call(server(stage), Service.ECHO, data -> {
                    FORGED.writeTo(data);
                    data.setDataPosition(data.dataSize() - 12);
                    data.writeInt(0);
                }));
    }

    @Test
    @Order(3)
    void anotherCallsAnswer() throws Exception {
        assertFound(
                "wrong answer",
                stage -> Calls.call(server(stage), Service.VISIT, data -> {
                    new Note(0, 2, 4, 10, 10).writeTo(data);
                    data.writeInt(0);
                    data.writeStrongBinder(FORGED.asObject());
                    data.writeBoolean(false);
                }));
    }

    @Test
    @Order(4)
    void aDroppedPeer() throws Exception {
        // So that there is a call to wait for, whatever the client did before it came to rest.
        cast.life(Role.LASTING_CLIENT).actor().run(stage -> Member.of(stage).sendOnewayTo(Role.LASTING_SERVER));
        assertFound(
                "logged: Closing the channel",
                stage -> new Forger(server(stage)).command(Command.ACQUIRE_RESULT, 99, 0));
        assertFound("for dead", stage -> Member.of(stage).awaitOneways());
    }

    @Test
    @Order(5)
    void aCrash() throws Exception {
        cast.life(Role.MANAGER).actor().kill();

        assertThatThrownBy(cast::rest).hasMessageStartingWith("Crash: MANAGER");
        assertThatThrownBy(() -> cast.kill(Role.MANAGER)).hasMessageStartingWith("Crash: MANAGER");
    }
}
