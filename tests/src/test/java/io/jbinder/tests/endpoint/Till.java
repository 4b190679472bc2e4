package io.jbinder.tests.endpoint;

import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.Oneway;
import io.jbinder.parcel.RemoteException;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A method for each way that a call can take. Each that has a number records it. */
@BinderInterface
interface Till {
    String who() throws RemoteException;

    long ring(long number) throws RemoteException;

    long ringLarge(long number, byte[] padding) throws RemoteException;

    long ringFirst(List<Long> numbers) throws RemoteException;

    CompletableFuture<Long> ringLater(long number);

    @Oneway
    void note(long number) throws RemoteException;

    @Oneway
    void noteText(String number) throws RemoteException;

    /** Records the number, and waits at the gate "hold". */
    void hold(long number) throws RemoteException;

    /** Records the number, and never completes. */
    CompletableFuture<Long> holdLater(long number);

    /** Records the number, and throws what a refused call of its own would. */
    void failAsRefused(long number) throws RemoteException;

    /** The same, through its future. */
    CompletableFuture<Long> failAsRefusedLater(long number);

    String whoIs(Till other) throws RemoteException;
}
