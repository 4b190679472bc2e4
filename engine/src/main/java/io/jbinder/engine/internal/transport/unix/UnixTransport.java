package io.jbinder.engine.internal.transport.unix;

import io.jbinder.engine.internal.transport.Sleepers;
import io.jbinder.engine.internal.transport.Transport;
import io.jbinder.parcel.DeadObjectException;
import java.io.IOException;

/** One process's membership of a {@link Directory}. */
final class UnixTransport implements Transport {
    private final Directory directory;
    private final long id;
    private final ManagerSeat seat;
    private final Reactor reactor;
    private final Connector connector;
    private final Acceptor acceptor;
    private final Sleepers sleepers;

    UnixTransport(Directory directory, Host host) throws IOException {
        this.directory = directory;
        this.id = host.id();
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
    }

    @Override
    public void start() throws IOException {
        acceptor.listen();
        reactor.start();
    }

    @Override
    public void dial(long peerId) {
        reactor.schedule(0, () -> connector.dial(peerId));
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
    public void close() {
        Directory.remove(directory.socket(id));
        reactor.close();
        acceptor.close();
        connector.close();
        seat.leave(id);
    }
}
