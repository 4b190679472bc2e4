package io.jbinder.examples;

import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.engine.Oneway;
import io.jbinder.engine.RemoteCallbackList;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.IInterface;
import io.jbinder.parcel.RemoteException;
import io.jbinder.servicemanager.Endpoint;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A service that calls its listeners back, and each side noticing the other's death. */
public class Ticker {
    private static final List<IBinder> WATCHED = new ArrayList<>();

    @BinderInterface
    interface Listener {
        @Oneway
        void onPrice(long cents) throws RemoteException;
    }

    @BinderInterface
    interface Prices {
        void subscribe(Listener listener) throws RemoteException;
    }

    /** Lets a listener stand in a {@link RemoteCallbackList}. */
    record Subscriber(Listener listener) implements IInterface {
        @Override
        public IBinder asBinder() {
            return Ticker_ListenerStub.asBinder(listener);
        }
    }

    public static void main(String[] args) throws Exception {
        BlockingQueue<String> events = new LinkedBlockingQueue<>();
        try (Driver driver = Driver.embedded()) {
            Endpoint server = Endpoint.open(driver);
            RemoteCallbackList<Subscriber> subscribers = new RemoteCallbackList<>() {
                @Override
                public void onCallbackDied(Subscriber subscriber) {
                    events.add("a subscriber died");
                }
            };
            Prices service = listener -> {
                subscribers.register(new Subscriber(listener));
                subscribers.broadcast(
                        RemoteCallbackList.WhenLagging.DROP,
                        each -> each.listener().onPrice(4200));
            };
            server.serve("prices", Prices.class, service);

            Endpoint leaving = subscribe(driver, events);
            System.out.println(events.take());
            leaving.close();
            System.out.println(events.take());

            subscribe(driver, events);
            System.out.println(events.take());
            shutDown(server.process());
            System.out.println(events.take());
        }
    }

    private static void shutDown(BinderProcess server) {
        if (!server.shutdown(Duration.ofSeconds(5))) {
            System.err.println("Some calls were cut short");
        }
    }

    private static Endpoint subscribe(Driver driver, BlockingQueue<String> events) throws RemoteException {
        Endpoint client = Endpoint.open(driver);
        Prices prices = client.connect("prices", Prices.class);
        prices.subscribe(cents -> events.add("price " + cents));

        IBinder binder = Ticker_PricesStub.asBinder(prices);
        binder.linkToDeath(() -> events.add("the ticker died"), 0);
        WATCHED.add(binder); // A link lasts only as long as its binder is kept.
        return client;
    }
}
