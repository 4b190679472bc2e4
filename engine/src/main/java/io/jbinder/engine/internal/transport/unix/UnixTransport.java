package io.jbinder.engine.internal.transport.unix;

import io.jbinder.engine.internal.transport.Sleepers;
import io.jbinder.engine.internal.transport.Transport;
import io.jbinder.parcel.DeadObjectException;
import java.io.IOException;

/** One process's membership of a {@link Directory}. */
final class UnixTransport implements Transport, Reactor.Owner {

    private final long id;
    private final ManagerSeat seat;
    private final Reactor reactor;
    private final Connector connector;
    private final Acceptor acceptor;
    private final Sleepers sleepers;
    private final Residence residence;
    private final Host host;

    UnixTransport(Directory directory, Host host) throws IOException {

        this.id = host.id();
        this.host = host;
        this.seat = new ManagerSeat(directory);
        this.reactor = new Reactor();
        this.sleepers = reactor.newSleepers();
        this.connector = new Connector(directory, host, reactor);
        try {
            this.acceptor = new Acceptor(id, directory.listen(id), reactor, connector);
        } catch (IOException e) {
            reactor.close();
            throw e;
        }
        this.residence = new Residence(directory, id, reactor, acceptor, seat);
    }

    @Override
    public void start() throws IOException {
        acceptor.listen();
        residence.start();
        reactor.start(this);
    }

    @Override
    public void dial(long peerId) {
        reactor.schedule(0, () -> {
            // The peer will look for our socket.
            try {
                residence.restore();
            } finally {
                connector.dial(peerId);
            }
        });
    }

    @Override
    public long contextManager() throws DeadObjectException {
        return seat.holder();
    }

    @Override
    public void becomeContextManager() {
        seat.take(id);
    }

    @Override
    public String noManagerAdvice() {
        return seat.advice();
    }

    @Override
    public Sleepers sleepers() {
        return sleepers;
    }

    @Override
    public void recover() {
        acceptor.resume();
        connector.recover();
    }

    @Override
    public void fail(Throwable cause) {
        host.fail(cause);
    }

    @Override
    public void close() {
        reactor.close();
        residence.close();
        acceptor.close();
        connector.close();
        seat.leave(id);
    }
}
