package io.jbinder.tests.faults;

import static io.jbinder.tests.harness.Calls.echo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.Binder;
import io.jbinder.engine.Driver;
import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.engine.internal.transport.unix.Greeting;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.parcel.IBinder;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** Each mistake in setting up names its cause and its remedy. */
class BadSetupTest extends Faults {
    @Test
    void noManagerOrADeadOne() throws Exception {
        String advice = "No service manager is running in " + world.directory() + ". Start one with `jbinder manager";
        assertDead(world.me()::getContextObject, advice);

        Actor manager = world.actor();
        manager.run(stage -> stage.process().becomeContextManager(new Binder()));
        manager.kill();
        assertDead(world.me()::getContextObject, advice);
    }

    @Test
    void aSecondManager() throws Exception {
        world.server().run(stage -> stage.process().becomeContextManager(echo()));

        assertThatIllegalStateException()
                .isThrownBy(() -> world.me().becomeContextManager(new Binder()))
                .withMessageContainingAll("already running in " + world.directory(), "stop it first");
        assertEchoes(world.me().getContextObject());
    }

    @Test
    void anUnusableDirectory() throws Exception {
        Path file = Files.createFile(world.directory().resolve("file"));
        Map.of(file, "it is not a directory", file.resolve("below"), "cannot be created", Path.of("/proc/self"), "bind")
                .forEach((path, cause) -> assertThatThrownBy(
                                () -> Driver.at(path).open())
                        .isInstanceOf(UncheckedIOException.class)
                        .hasMessageContainingAll(path.toString(), cause, "Choose a directory"));
    }

    @Test
    void aPathOneByteTooLong() throws Exception {
        Path longest = world.directory()
                .resolve("x".repeat(84 - world.directory().toString().length()));
        Path longer = Path.of(longest + "x");

        assertThatIllegalArgumentException()
                .isThrownBy(() -> Driver.at(longer))
                .withMessageContainingAll("86 bytes, of at most 85", "Choose a shorter one");
        assertThat(longer).doesNotExist();
        try (Driver driver = Driver.at(longest)) {
            driver.open().becomeContextManager(new Binder());
            assertThat(driver.open().getContextObject()).isNotNull();
        }
    }

    @Test
    void aManagerOfAnotherVersion() throws Exception {
        try (Listener manager = new Listener(world.directory())) {
            Files.createFile(world.directory().resolve("manager.lock"));
            Files.createSymbolicLink(world.directory().resolve("manager"), Wire.socketOf(Path.of(""), manager.id));
            Future<IBinder> lookup = Await.inBackground(world.me()::getContextObject);
            try (Wire wire = manager.accept()) {
                wire.receive();
                wire.send(new Greeting(99, 0, 0, 0).encode());
            }
            assertDead(
                    () -> Await.get(lookup),
                    "protocol version 99 and this process version " + SegmentLayout.PROTOCOL_VERSION
                            + ". Run both with the same JBinder release");
        }
    }

    @Test
    void aClientOfAnotherVersionIsToldOurs() throws Exception {
        try (Wire wire = Wire.to(world.directory(), LocalProcess.of(world.me()).id())) {
            wire.send(new Greeting(99, 0, 0, 0).encode());
            Greeting answer = wire.receive();
            assertThat(answer.isOurVersion()).isTrue();
            assertThat(answer.value()).isEqualTo(Greeting.OTHER_VERSION);
            wire.awaitHangUp();
        }
    }
}
