package io.jbinder.tests.streams;

import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Script;
import io.jbinder.tests.harness.Stage;
import java.util.concurrent.Flow;

/** Its methods without arguments return whichever publisher its stage keeps. */
record StreamerService(Stage stage) implements Streamer {
    static final String PUBLISHER = "publisher";

    static Streamer in(Actor actor) throws Exception {
        return StreamerStub.asInterface(actor.share(stage -> StreamerStub.asBinder(new StreamerService(stage))));
    }

    static Streamer in(Actor actor, Script<Flow.Publisher<?>> publisher) throws Exception {
        actor.run(stage -> stage.keep(PUBLISHER, publisher.run(stage)));
        return in(actor);
    }

    @Override
    public Flow.Publisher<Long> numbers() {
        return stage.get(PUBLISHER);
    }

    @Override
    public Flow.Publisher<byte[]> blobs() {
        return stage.get(PUBLISHER);
    }

    @Override
    public Flow.Publisher<Bundle> bundles() {
        return stage.get(PUBLISHER);
    }

    @Override
    public Flow.Publisher<Long> range(long count) {
        return Sequence.numbers(count);
    }

    @Override
    public Flow.Publisher<Long> echo(Flow.Publisher<Long> numbers) {
        return numbers;
    }

    @Override
    public long sum(Flow.Publisher<Long> numbers) {
        return Probe.all(numbers).end.join().stream().mapToLong(Long::longValue).sum();
    }
}
