package io.jbinder.tests.streams;

import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.InWorld;
import io.jbinder.tests.harness.World;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs each test embedded, and between JVMs. */
@ParameterizedClass
@EnumSource(World.Kind.class)
abstract class OnBothDrivers extends InWorld {
    @Parameter
    World.Kind kind;

    @Override
    protected World.Kind kind() {
        return kind;
    }

    static List<Long> upTo(long count) {
        return LongStream.range(0, count).boxed().toList();
    }

    static long emittedIn(Actor actor) throws Exception {
        return actor.ask(stage -> Sequence.of(stage).emitted.get());
    }

    static void awaitCancelled(Actor actor, long count) throws Exception {
        Await.until(
                "the publisher is cancelled",
                () -> actor.ask(stage -> Sequence.of(stage).cancelled.get()) == count);
    }
}
