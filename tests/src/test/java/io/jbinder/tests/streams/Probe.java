package io.jbinder.tests.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.tests.harness.Await;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Flow;

/** A subscriber that keeps what it gets. */
class Probe<T> implements Flow.Subscriber<T> {
    final Queue<T> items = new ConcurrentLinkedQueue<>();
    final CompletableFuture<List<T>> end = new CompletableFuture<>();
    private final CompletableFuture<Flow.Subscription> subscription = new CompletableFuture<>();
    private final long firstRequest;

    Probe(long firstRequest) {
        this.firstRequest = firstRequest;
    }

    static <T> Probe<T> of(Flow.Publisher<T> publisher, long firstRequest) {
        return new Probe<T>(firstRequest).on(publisher);
    }

    static <T> Probe<T> all(Flow.Publisher<T> publisher) {
        return of(publisher, Long.MAX_VALUE);
    }

    /** Requests everything, and stays in each {@code onNext} until the gate opens. */
    static <T> Probe<T> blocked(Flow.Publisher<T> publisher, CompletableFuture<?> gate) {
        return new Probe<T>(Long.MAX_VALUE) {
            @Override
            public void onNext(T item) {
                super.onNext(item);
                gate.join();
            }
        }.on(publisher);
    }

    Probe<T> on(Flow.Publisher<T> publisher) {
        publisher.subscribe(this);
        return this;
    }

    Flow.Subscription subscription() throws Exception {
        return Await.get(subscription);
    }

    List<T> awaitAll() throws Exception {
        return Await.get(end);
    }

    Probe<T> awaitItems(int count) throws Exception {
        Await.until(count + " items arrive", () -> items.size() >= count);
        return this;
    }

    Throwable awaitError() throws Exception {
        Throwable error = Await.get(end.handle((all, failure) -> failure));
        assertThat(error).as("the stream's error").isNotNull();
        assertThat(subscription).as("onSubscribe comes first").isDone();
        return error;
    }

    @Override
    public void onSubscribe(Flow.Subscription given) {
        subscription.complete(given);
        if (firstRequest > 0) {
            given.request(firstRequest);
        }
    }

    @Override
    public void onNext(T item) {
        items.add(item);
    }

    @Override
    public void onError(Throwable failure) {
        end.completeExceptionally(failure);
    }

    @Override
    public void onComplete() {
        end.complete(List.copyOf(items));
    }
}
