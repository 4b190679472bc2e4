package io.jbinder.perf.internal.turns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.EOFException;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Most players here speak the protocol by hand, as a build of another age would. */
class RefereeTest {
    @TempDir
    Path folder;

    private final StringBuffer turns = new StringBuffer();

    @Test
    void playersGoOneAtATimeInTheOrderOfEachLap() throws IOException {
        try (Referee referee = referee()) {
            referee.admit(player('a', 4));
            referee.admit(player('b', 2));
            referee.admit(CompletableFuture.failedFuture(new IOException("it never connected")));
            assertThat(turns).isEmpty();

            for (int lap = 0; referee.hasPlayers(); lap++) {
                referee.lap(lap == 1);
            }
        }

        assertThat(turns).hasToString("abbaaa");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aPlayerIsNotLeftWaitingWhenTheRefereeLeaves() throws IOException {
        Future<?> waiting;
        try (Referee referee = referee()) {
            waiting = start(() -> {
                new Player(socket().toString()).awaitTurn();
                return null;
            });
            referee.admit(waiting);
        }

        assertThatThrownBy(waiting::get).hasCauseInstanceOf(EOFException.class);
    }

    @Test
    void aSocketThatCannotBeMadeIsNamed() {
        Path tooLong = folder.resolve("x".repeat(120));

        assertThatThrownBy(() -> new Referee(tooLong, new Player(null))).hasMessageContaining(tooLong.toString());
    }

    private Referee referee() throws IOException {
        return new Referee(socket(), new Player(null));
    }

    private Path socket() {
        return folder.resolve("turns");
    }

    private Future<?> player(char name, int count) {
        return start(() -> {
            try (SocketChannel socket = SocketChannel.open(UnixDomainSocketAddress.of(socket()))) {
                for (int turn = 0; turn < count; turn++) {
                    socket.write(ByteBuffer.allocate(1));
                    socket.read(ByteBuffer.allocate(1));
                    turns.append(name);
                }
            }
            return null;
        });
    }

    private static Future<?> start(Callable<?> work) {
        FutureTask<?> task = new FutureTask<>(work);
        new Thread(task).start();
        return task;
    }
}
