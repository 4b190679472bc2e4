package io.jbinder.tests.gateway;

import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.Oneway;
import io.jbinder.parcel.RemoteException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;

/** A service with a method for each thing that has to cross. */
@BinderInterface
interface Shop {
    final class SoldOut extends Exception {
        private static final long serialVersionUID = 1;

        public SoldOut(String message) {
            super(message);
        }
    }

    String name() throws RemoteException;

    /** The caller's uid, pid and label, and its metadata. */
    String whoAmI();

    long millisLeft();

    void buy(String what) throws SoldOut;

    /** Records the number, and returns its negative. */
    long ring(long number) throws RemoteException;

    @Oneway
    void note(long number) throws RemoteException;

    /** Records 1, waits until its caller has gone, and records 2. */
    void linger() throws RemoteException;

    /** Completes with so many bytes. For a negative size it never does, and records its cancellation. */
    CompletableFuture<byte[]> later(int size);

    Flow.Publisher<Long> echo(Flow.Publisher<Long> numbers);
}
