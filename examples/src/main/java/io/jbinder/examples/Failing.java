package io.jbinder.examples;

import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.Deadline;
import io.jbinder.engine.Driver;
import io.jbinder.engine.UncheckedRemoteException;
import io.jbinder.servicemanager.Endpoint;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** A declared exception, a timeout, and a future whose cancellation stops the service's work. */
@SuppressWarnings({"serial", "FutureReturnValueIgnored"})
public final class Failing {
    static class NoSuchSymbol extends Exception {
        NoSuchSymbol(String message) {
            super(message);
        }
    }

    @BinderInterface
    interface Prices {
        long latest(String symbol) throws NoSuchSymbol;
    }

    @BinderInterface
    interface Quotes {
        CompletableFuture<Long> quote(String symbol);
    }

    /** Its look-ups never end by themselves. */
    static final class SlowQuotes implements Quotes {
        final ExecutorService executor = Executors.newSingleThreadExecutor();
        final CountDownLatch begun = new CountDownLatch(1);

        @Override
        public CompletableFuture<Long> quote(String symbol) {
            CompletableFuture<Long> result = new CompletableFuture<>();
            Future<?> work = executor.submit(() -> result.complete(lookUp(symbol)));
            result.whenComplete((quote, failure) -> work.cancel(true));
            return result;
        }

        private long lookUp(String symbol) throws InterruptedException {
            try {
                begun.countDown();
                Thread.sleep(Long.MAX_VALUE);
                return 0;
            } finally {
                System.out.println("stopped looking for " + symbol);
                executor.shutdown();
            }
        }
    }

    private Failing() {}

    static long latestOr(long lastKnownPrice, Prices prices) throws NoSuchSymbol {
        try {
            return prices.latest("ACME");
        } catch (UncheckedRemoteException e) {
            if (e.getCause() instanceof CallTimeoutException) {
                return lastKnownPrice;
            }
            throw e;
        }
    }

    public static void main(String[] args) throws InterruptedException, NoSuchSymbol {
        try (Driver driver = Driver.embedded();
                Endpoint server = Endpoint.open(driver);
                Endpoint client = Endpoint.open(driver)) {
            server.serve("prices", Prices.class, symbol -> {
                throw new NoSuchSymbol(symbol + " is not listed");
            });
            try {
                client.connect("prices", Prices.class).latest("ACME");
            } catch (NoSuchSymbol e) {
                System.out.println(e.getMessage());
            }

            Deadline deadline = Deadline.after(Duration.ofMillis(50));
            try (deadline) {
                System.out.println(latestOr(4200, client.connect("absent", Prices.class)));
            }

            SlowQuotes slow = new SlowQuotes();
            server.serve("quotes", Quotes.class, slow);
            CompletableFuture<Long> quote =
                    client.connect("quotes", Quotes.class).quote("ACME");
            slow.begun.await();
            quote.cancel(true);
        }
    }
}
