package io.jbinder.tests.endpoint;

import io.jbinder.engine.CallRefusedException;
import io.jbinder.parcel.RemoteException;
import io.jbinder.tests.harness.Stage;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Reports each number as an event of its stage. */
record TillService(String who, Stage stage) implements Till {
    @Override
    public long ring(long number) {
        stage.report(number);
        return number;
    }

    @Override
    public long ringLarge(long number, byte[] padding) {
        return ring(number) + padding[padding.length - 1];
    }

    @Override
    public long ringFirst(List<Long> numbers) {
        return ring(numbers.get(0));
    }

    @Override
    public CompletableFuture<Long> ringLater(long number) {
        return CompletableFuture.completedFuture(ring(number));
    }

    @Override
    public void note(long number) {
        ring(number);
    }

    @Override
    public void noteText(String number) {
        ring(Long.parseLong(number));
    }

    @Override
    public void hold(long number) {
        ring(number);
        try {
            stage.waitAt("hold");
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public CompletableFuture<Long> holdLater(long number) {
        ring(number);
        return new CompletableFuture<>();
    }

    @Override
    public void failAsRefused(long number) throws RemoteException {
        ring(number);
        throw new CallRefusedException("by a third process");
    }

    @Override
    public CompletableFuture<Long> failAsRefusedLater(long number) {
        ring(number);
        return CompletableFuture.failedFuture(new CallRefusedException("by a third process"));
    }

    @Override
    public String whoIs(Till other) throws RemoteException {
        return other.who();
    }
}
