package io.jbinder.jmh.internal.binder;

import io.jbinder.jmh.internal.binder.Desk.Eight;
import io.jbinder.jmh.internal.binder.Desk.Order;
import io.jbinder.jmh.internal.rig.Echo;
import io.jbinder.jmh.internal.rig.Feed;
import io.jbinder.jmh.internal.rig.Words;
import io.jbinder.parcel.RemoteException;

/** Calls the plain interface in each of the ways that are measured. */
public final class DeskCalls {
    /** The size of {@link Eight}. */
    public static final int BYTES = 64;

    private static final String SYMBOL = "EURUSD";

    private DeskCalls() {}

    public static Echo.Endpoint records(IEcho service) throws RemoteException {
        return records(deskOf(service));
    }

    static Echo.Endpoint records(Desk desk) {
        return () -> seed -> check(desk.flip(wordsOf(seed)), seed);
    }

    public static Echo.Endpoint orders(IEcho service) throws RemoteException {
        Desk desk = deskOf(service);
        return () -> seed -> {
            int quantity = (int) seed;
            Order answer = desk.match(new Order(seed, SYMBOL, quantity, quantity, seed < 0));
            Words.require(answer.id() == ~seed
                    && answer.symbol().equals(SYMBOL)
                    && answer.quantity() == -quantity
                    && answer.price() == -(double) quantity
                    && answer.buy() == (seed >= 0));
        };
    }

    /** Four objects with an interface each, in turn: the seed's stride is odd. */
    public static Echo.Endpoint alternating(IEcho service) throws RemoteException {
        Desk first = deskOf(service);
        Desk.Second second = first.second();
        Desk.Third third = first.third();
        Desk.Fourth fourth = first.fourth();
        return () -> seed -> {
            switch ((int) seed & 3) {
                case 0 -> check(first.flip(wordsOf(seed)), seed);
                case 1 -> check(second.flip(wordsOf(seed)), seed);
                case 2 -> check(third.flip(wordsOf(seed)), seed);
                default -> check(fourth.flip(wordsOf(seed)), seed);
            }
        };
    }

    public static Feed feed(IEcho service, boolean asRecords) throws RemoteException {
        Desk desk = deskOf(service);
        return new Feed() {
            @Override
            public void send(long seed) {
                if (asRecords) {
                    desk.pushRecord(wordsOf(seed));
                } else {
                    desk.push(seed, seed + 8, seed + 16, seed + 24, seed + 32, seed + 40, seed + 48, seed + 56);
                }
            }

            @Override
            public long received() {
                return desk.pushed();
            }
        };
    }

    /** 0 if these are the {@link Words} of the seed. */
    static long wrongBits(long seed, long a, long b, long c, long d, long e, long f, long g, long h) {
        long low = (a ^ seed) | (b ^ (seed + 8)) | (c ^ (seed + 16)) | (d ^ (seed + 24));
        return low | (e ^ (seed + 32)) | (f ^ (seed + 40)) | (g ^ (seed + 48)) | (h ^ (seed + 56));
    }

    private static Desk deskOf(IEcho service) throws RemoteException {
        return DeskStub.asInterface(service.desk());
    }

    static Eight wordsOf(long seed) {
        return new Eight(seed, seed + 8, seed + 16, seed + 24, seed + 32, seed + 40, seed + 48, seed + 56);
    }

    private static void check(Eight got, long seed) {
        Words.require(
                wrongBits(seed, ~got.a(), ~got.b(), ~got.c(), ~got.d(), ~got.e(), ~got.f(), ~got.g(), ~got.h()) == 0);
    }
}
