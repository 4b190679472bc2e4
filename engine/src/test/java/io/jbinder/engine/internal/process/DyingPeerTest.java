package io.jbinder.engine.internal.process;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.Driver;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.objects.NodeKey;
import io.jbinder.engine.internal.objects.Ref;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A peer dies on one thread while another deals with it. Every pin must still be taken and given back once. */
class DyingPeerTest {
    private final Driver driver = Driver.embedded();
    private final LocalProcess process = LocalProcess.of(driver.open());

    @AfterEach
    void close() {
        driver.close();
    }

    @Test
    void aBorrower() {
        Ref ref = process.refs().receive(new Peer(1, process.peers()), new NodeKey(1, 0, 0));
        race((borrower, turn) -> process.refs().lend(ref, borrower));

        assertThat(process.refs().all()).containsExactly(ref);
        ref.unpin();
        assertThat(process.refs().all()).isEmpty();
    }

    @Test
    void anOwner() {
        race((owner, turn) ->
                process.refs().claim(owner, new NodeKey(turn, 0, 0), null).unpin());

        assertThat(process.refs().all()).isEmpty();
    }

    private void race(BiConsumer<Peer, Integer> dealing) {
        for (int round = 0; round < 60; round++) {
            Peer peer = new Peer(2, process.peers());
            AtomicInteger turns = new AtomicInteger();
            CompletableFuture<Void> death = CompletableFuture.runAsync(() -> {
                while (turns.get() == 0) {
                    Thread.onSpinWait();
                }
                peer.die("of the test");
            });
            while (!peer.isDead()) {
                dealing.accept(peer, turns.incrementAndGet());
            }
            death.join();
        }
    }
}
