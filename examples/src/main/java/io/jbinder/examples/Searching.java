package io.jbinder.examples;

import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.CallContext;
import io.jbinder.engine.Deadline;
import io.jbinder.engine.Driver;
import io.jbinder.engine.UncheckedRemoteException;
import io.jbinder.servicemanager.Endpoint;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** A handler that stops a hopeless search when its caller has gone, and knows on whose behalf it searched. */
public final class Searching {
    @BinderInterface
    interface Primes {
        long firstFactorOf(long number);
    }

    private Searching() {}

    public static void main(String[] args) {
        CompletableFuture<String> stopped = new CompletableFuture<>();
        Primes service = number -> {
            for (long factor = 2; factor <= number / factor; factor++) {
                if (number % factor == 0) {
                    return factor;
                }
                if (factor % 100_000 == 0 && CallContext.callerHasGone()) {
                    stopped.complete("stopped for " + CallContext.metadata().get("tenant"));
                    throw new IllegalStateException("Nobody waits for the factor");
                }
            }
            return number;
        };

        try (Driver driver = Driver.embedded()) {
            Endpoint.open(driver).serve("primes", Primes.class, service);
            Primes primes = Endpoint.open(driver).connect("primes", Primes.class);
            System.out.println(primes.firstFactorOf(91));

            Deadline deadline = Deadline.after(Duration.ofSeconds(1));
            CallContext tenant = CallContext.attach("tenant", "acme");
            try (deadline;
                    tenant) {
                primes.firstFactorOf(9_223_372_036_854_775_783L);
            } catch (UncheckedRemoteException late) {
                System.out.println(late.getCause().getClass().getSimpleName());
            }
            System.out.println(stopped.join());
        }
    }
}
