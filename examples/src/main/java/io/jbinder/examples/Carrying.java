package io.jbinder.examples;

import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.Driver;
import io.jbinder.engine.TypeAdapters;
import io.jbinder.servicemanager.Endpoint;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;

/** A plain class, and a type that needs an adapter. */
public final class Carrying {
    static class Order {
        private final UUID id;
        private boolean urgent;

        public Order(UUID id) {
            this.id = id;
        }

        public UUID getId() {
            return id;
        }

        public boolean isUrgent() {
            return urgent;
        }

        public void setUrgent(boolean urgent) {
            this.urgent = urgent;
        }
    }

    @BinderInterface
    interface Orders {
        String describe(Order order);
    }

    static final class PathAdapter {
        private PathAdapter() {}

        static String toWire(Path path) {
            return path.toString();
        }

        static Path fromWire(String text) {
            return Path.of(text);
        }
    }

    @BinderInterface
    @TypeAdapters(PathAdapter.class)
    interface Indexer {
        List<Path> find(String word);
    }

    private Carrying() {}

    public static void main(String[] args) {
        try (Driver driver = Driver.embedded()) {
            Endpoint server = Endpoint.open(driver);
            server.serve("orders", Orders.class, order -> order.getId() + " urgent: " + order.isUrgent());
            server.serve("indexer", Indexer.class, word -> List.of(Path.of("notes", word + ".txt")));

            Endpoint client = Endpoint.open(driver);
            Order order = new Order(new UUID(0, 7));
            order.setUrgent(true);
            System.out.println(client.connect("orders", Orders.class).describe(order));
            System.out.println(client.connect("indexer", Indexer.class).find("fees"));
        }
    }
}
