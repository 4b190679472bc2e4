package io.jbinder.engine.internal.calls.thread;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.internal.wire.Departure;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class AdmissionTest {
    private final List<Integer> shown = new CopyOnWriteArrayList<>();

    @Test
    void peersHaveBeenToldByTheFirstRefusalEvenIfTheShutdownStalls() throws Exception {
        CompletableFuture<Void> stalled = new CompletableFuture<>();
        CompletableFuture<Void> resumed = new CompletableFuture<>();
        Admission admission = new Admission(step -> {
            if (stalled.complete(null)) {
                resumed.join();
            }
            shown.add(step);
        });
        Thread shutdown = new Thread(() -> admission.advanceTo(Departure.CLOSING));
        shutdown.start();
        try {
            stalled.get();

            assertThat(admission.admits(false)).isFalse();

            assertThat(shown).containsExactly(Departure.CLOSING);
        } finally {
            resumed.complete(null);
            shutdown.join();
        }
    }

    @Test
    void refusalsDoNotRepeatAStepThatPeersHaveBeenShown() {
        Admission admission = new Admission(shown::add);
        assertThat(admission.admits(false)).isTrue();

        admission.advanceTo(Departure.CLOSING);
        assertThat(admission.admits(false)).isFalse();
        assertThat(admission.admits(true)).isTrue();
        admission.advanceTo(Departure.SEALED);
        assertThat(admission.admits(true)).isFalse();

        assertThat(shown).containsExactly(Departure.CLOSING, Departure.SEALED);
    }
}
