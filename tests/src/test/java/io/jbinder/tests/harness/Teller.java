package io.jbinder.tests.harness;

import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.Oneway;
import io.jbinder.parcel.RemoteException;

/** An interface whose calls all suit a slot, for tests of the typed paths. */
@BinderInterface(descriptor = Teller.DESCRIPTOR)
public interface Teller {
    String DESCRIPTOR = "test.Teller";

    // The codes follow the order of the methods.
    int ASK = 1;
    int ECHO = 2;
    int TELL = 3;

    record Slip(long number, String text, byte[] bytes) {}

    long ask(int what, long number) throws RemoteException;

    Slip echo(Slip slip) throws RemoteException;

    @Oneway
    void tell(int what, long number) throws RemoteException;

    @Oneway
    void post(Slip slip) throws RemoteException;

    byte[] fetch(int size) throws RemoteException;
}
