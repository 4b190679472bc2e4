package io.jbinder.tests.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.InWorld;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import org.junit.jupiter.api.Test;
import org.reactivestreams.tck.TestEnvironment;
import org.reactivestreams.tck.flow.FlowPublisherVerification;
import org.reactivestreams.tck.flow.FlowSubscriberBlackboxVerification;
import org.testng.ITestResult;
import org.testng.TestListenerAdapter;
import org.testng.TestNG;

/** The Reactive Streams TCK, for both ends of a stream between two JVMs. It is written for TestNG. */
class TckTest extends InWorld {
    /** How long the kit listens for a signal that must not come. */
    private static final long SILENCE_MS = 40;

    private static final long COLLECTION_MS = 300;

    /** TestNG makes the verifications itself. */
    private static volatile Streamer streamer;

    @Test
    void aRemotePublisherKeepsTheRules() throws Exception {
        streamer = StreamerService.in(world.server(), stage -> subscriber -> {
            throw new IllegalStateException("It fails at once");
        });

        assertThat(passedTestsOf(Publishers.class)).hasSize(31);
    }

    @Test
    void aRemoteSubscriberKeepsTheRules() throws Exception {
        streamer = StreamerService.in(world.server());

        assertThat(passedTestsOf(Subscribers.class)).hasSize(11);
    }

    /** The kit skips an optional rule that is broken, so only those that it has no test for may be skipped. */
    private static List<ITestResult> passedTestsOf(Class<?> verification) {
        TestListenerAdapter results = new TestListenerAdapter();
        TestNG kit = new TestNG(false);
        kit.setVerbose(0);
        kit.setTestClasses(new Class<?>[] {verification});
        kit.addListener(results);
        kit.run();
        assertThat(results.getFailedTests()).extracting(TckTest::describe).isEmpty();
        assertThat(results.getSkippedTests())
                .extracting(TckTest::describe)
                .allMatch(skipped -> skipped.startsWith("untested_"));
        return results.getPassedTests();
    }

    private static String describe(ITestResult result) {
        return result.getName() + ": " + result.getThrowable();
    }

    private static TestEnvironment environment() {
        return new TestEnvironment(Await.WATCHDOG.toMillis(), SILENCE_MS, SILENCE_MS);
    }

    public static final class Publishers extends FlowPublisherVerification<Long> {
        public Publishers() {
            super(environment(), COLLECTION_MS);
        }

        @Override
        public Flow.Publisher<Long> createFlowPublisher(long elements) {
            return streamer.range(elements);
        }

        @Override
        public Flow.Publisher<Long> createFailedFlowPublisher() {
            return streamer.numbers();
        }
    }

    public static final class Subscribers extends FlowSubscriberBlackboxVerification<Long> {
        public Subscribers() {
            super(environment());
        }

        /** What stands for the other JVM, once that has subscribed to a publisher of this one. */
        @Override
        @SuppressWarnings("unchecked")
        public Flow.Subscriber<Long> createFlowSubscriber() {
            CompletableFuture<Flow.Subscriber<? super Long>> subscriber = new CompletableFuture<>();
            Probe.all(streamer.echo(subscriber::complete));
            return (Flow.Subscriber<Long>) subscriber.join();
        }

        @Override
        public Long createElement(int element) {
            return (long) element;
        }
    }
}
