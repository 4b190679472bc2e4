package io.jbinder.tests.races;

import io.jbinder.engine.internal.process.Connection;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Command;
import io.jbinder.engine.internal.wire.Segment;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.HeldLink;
import io.jbinder.tests.harness.Puppet;
import java.util.List;

/** Two real processes and their channel. The client calls the server's handle 0, which counts its calls. */
public final class Pair {
    public final Puppet client = new Puppet();
    public final Puppet server = new Puppet();
    public final HeldLink clientsLink = new HeldLink();
    public final HeldLink serversLink = new HeldLink();
    public final Connection toServer;
    public final Connection toClient;
    public final IBinder service;

    private int served;
    private long read;

    public Pair() {
        List<Segment> out = Segment.allocate(Puppet.REGION_SIZE);
        List<Segment> back = Segment.allocate(Puppet.REGION_SIZE);
        toServer = client.connect(server.process.id(), new Channel(out.get(0), back.get(1), clientsLink));
        toClient = server.connect(client.process.id(), new Channel(back.get(0), out.get(1), serversLink));
        server.process.becomeContextManager(Calls.binderOf((code, data, reply) -> reply.writeInt(++served)));
        service = client.rootOf(toServer);
    }

    public void sendOneway() {
        try (Parcel data = Parcel.obtain()) {
            service.transact(IBinder.FIRST_CALL_TRANSACTION, data, null, IBinder.FLAG_ONEWAY);
        } catch (RemoteException e) {
            throw new AssertionError(e);
        }
    }

    public boolean hasRung() {
        return clientsLink.bells.get() > 0;
    }

    public void answerBells() {
        toClient.onBells(clientsLink.bells.getAndSet(0));
    }

    /** Calls that the server has taken from the channel since the last rest. */
    public int callsRead() {
        return (int) (toClient.inbox().received(Command.TRANSACTION) - read);
    }

    /** Has everything read and run, and returns how many calls have run since the last rest. */
    public int rest() {
        answerBells();
        server.serve();
        read += callsRead();
        int count = served;
        served = 0;
        return count;
    }
}
