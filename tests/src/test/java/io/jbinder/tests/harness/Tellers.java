package io.jbinder.tests.harness;

import io.jbinder.engine.Binder;
import io.jbinder.parcel.RemoteException;

/** A {@link Teller} that gives every call to one handler: a slip as its number and the count of its bytes. */
public record Tellers(Handler handler) implements Teller {
    public interface Handler {
        long handle(int what, long number) throws Exception;
    }

    public static Binder serve(Handler handler) {
        return (Binder) TellerStub.asBinder(new Tellers(handler));
    }

    @Override
    public long ask(int what, long number) throws RemoteException {
        try {
            return handler.handle(what, number);
        } catch (RuntimeException | RemoteException e) {
            throw e;
        } catch (Exception e) {
            throw new AssertionError(e);
        }
    }

    @Override
    public Slip echo(Slip slip) throws RemoteException {
        post(slip);
        return slip;
    }

    @Override
    public void tell(int what, long number) throws RemoteException {
        ask(what, number);
    }

    @Override
    public void post(Slip slip) throws RemoteException {
        if (slip != null) {
            ask(slip.bytes() == null ? -1 : slip.bytes().length, slip.number());
        }
    }

    @Override
    public byte[] fetch(int size) {
        return Calls.bytes(size & 0xfffff);
    }
}
