package io.jbinder.tests.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Prices;
import io.jbinder.tests.harness.PricesStub;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A failure in another user's service. */
class StrangerFailureTest extends Faults {
    @Test
    void theCallerGetsTheClassAndMessageAndTheServiceLogsTheStack() throws Exception {
        Confined.share(world.directory());
        Actor server =
                world.actorIn(Confined.asUser(Confined.ALICE), config -> config).withPool();
        Prices prices = PricesStub.asInterface(
                server.share(stage -> Prices.serve(how -> new Prices.Stale(how, new IOException("secret")))));

        List<Throwable> failures = List.of(
                catchThrowable(() -> prices.latest("old")),
                catchThrowable(() -> prices.later("old").get()).getCause());

        assertThat(failures).allSatisfy(failure -> {
            assertThat(failure).isExactlyInstanceOf(Prices.Stale.class).hasMessage("old");
            assertThat(failure.getCause()).hasMessageContaining("its log").hasNoCause();
            assertThat(failure.getCause().getStackTrace()).isEmpty();
        });
        assertThat(server.warnings())
                .satisfiesExactly(
                        first -> assertThat(first).contains("demo.Prices.latest", "Stale: old"),
                        second -> assertThat(second).contains("demo.Prices.later", "Stale: old"));
    }
}
