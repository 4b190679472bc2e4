package io.jbinder.examples;

import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.Driver;
import io.jbinder.servicemanager.Endpoint;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;

/** A stream of prices from a service. */
public final class Watching {
    @BinderInterface
    interface Prices {
        record Tick(String symbol, long cents) {}

        Flow.Publisher<Tick> watch(String symbol);
    }

    private Watching() {}

    public static void main(String[] args) {
        SubmissionPublisher<Prices.Tick> ticks = new SubmissionPublisher<>();
        CompletableFuture<String> ended = new CompletableFuture<>();
        try (Driver driver = Driver.embedded()) {
            Endpoint.open(driver).serve("prices", Prices.class, symbol -> ticks);
            Prices prices = Endpoint.open(driver).connect("prices", Prices.class);

            CompletableFuture<Flow.Subscription> subscribed = new CompletableFuture<>();
            prices.watch("ACME").subscribe(new Flow.Subscriber<Prices.Tick>() {
                @Override
                public void onSubscribe(Flow.Subscription subscription) {
                    subscribed.complete(subscription);
                }

                @Override
                public void onNext(Prices.Tick tick) {
                    System.out.println(tick);
                }

                @Override
                public void onError(Throwable failure) {
                    ended.completeExceptionally(failure);
                }

                @Override
                public void onComplete() {
                    ended.complete("The market has closed");
                }
            });
            subscribed.join().request(Long.MAX_VALUE);

            ticks.submit(new Prices.Tick("ACME", 4200));
            ticks.close();
            System.out.println(ended.join());
        }
    }
}
