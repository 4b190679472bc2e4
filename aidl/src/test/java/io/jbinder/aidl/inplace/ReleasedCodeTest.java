package io.jbinder.aidl.inplace;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.aidl.released.Booth;
import io.jbinder.aidl.released.BoothStub;
import io.jbinder.aidl.released.IGate;
import io.jbinder.aidl.released.Ticket;
import io.jbinder.aidl.support.TwoProcesses;
import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.Oneway;
import io.jbinder.parcel.RemoteException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Code that the first release generated calls today's, and is called by it. */
class ReleasedCodeTest {
    /** Today's code around a parcelable of that release. */
    @BinderInterface(descriptor = "gate")
    interface Gate {
        Ticket stamp(Ticket ticket) throws RemoteException;

        @Oneway
        void count(long number, int times) throws RemoteException;
    }

    @BinderInterface(descriptor = "booth")
    interface NewBooth {
        Booth.Fare change(Booth.Fare paid, String currency);
    }

    private final class Service extends IGate.Stub implements Gate {
        @Override
        public Ticket stamp(Ticket ticket) {
            ticket.number++;
            return ticket;
        }

        @Override
        public void count(long number, int times) {
            counted.add(number * times);
        }
    }

    @AutoClose
    private final TwoProcesses processes = new TwoProcesses();

    private final BlockingQueue<Long> counted = new LinkedBlockingQueue<>();

    @Test
    void anOldProxyCallsANewStub() throws Exception {
        IGate gate = IGate.Stub.asInterface(processes.serve(ReleasedCodeTest_GateStub.asBinder(new Service())));
        gate.count(6, 7);
        assertServed(gate.stamp(ticket()));
    }

    @Test
    void aNewProxyCallsAnOldStub() throws Exception {
        Gate gate = ReleasedCodeTest_GateStub.asInterface(processes.serve(new Service()));
        gate.count(6, 7);
        assertServed(gate.stamp(ticket()));
    }

    @Test
    void newCodeCarriesAnOldParcelable() throws Exception {
        Gate gate = ReleasedCodeTest_GateStub.asInterface(
                processes.serve(ReleasedCodeTest_GateStub.asBinder(new Service())));
        gate.count(6, 7);
        assertServed(gate.stamp(ticket()));
    }

    @Test
    void anOldPlainProxyCallsANewStub() throws Exception {
        Booth booth = BoothStub.asInterface(
                processes.serve(ReleasedCodeTest_NewBoothStub.asBinder(ReleasedCodeTest::change)));
        assertThat(booth.change(new Booth.Fare(500, 2), "EUR")).isEqualTo(new Booth.Fare(497, 2));
    }

    @Test
    void aNewProxyCallsAnOldPlainStub() throws Exception {
        NewBooth booth = ReleasedCodeTest_NewBoothStub.asInterface(
                processes.serve(BoothStub.asBinder(ReleasedCodeTest::change)));
        assertThat(booth.change(new Booth.Fare(500, 2), "EUR")).isEqualTo(new Booth.Fare(497, 2));
    }

    private static Booth.Fare change(Booth.Fare paid, String currency) {
        return new Booth.Fare(paid.cents() - currency.length(), paid.zones());
    }

    private static Ticket ticket() {
        Ticket ticket = new Ticket();
        ticket.number = 1;
        ticket.holder = "guest";
        return ticket;
    }

    private void assertServed(Ticket stamped) throws InterruptedException {
        assertThat(stamped.number).isEqualTo(2);
        assertThat(stamped.holder).isEqualTo("guest");
        assertThat(counted.take()).isEqualTo(42);
    }
}
