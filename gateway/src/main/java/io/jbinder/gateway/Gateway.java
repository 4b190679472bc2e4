package io.jbinder.gateway;

import io.jbinder.engine.Driver;
import io.jbinder.gateway.internal.names.Patterns;
import io.jbinder.gateway.internal.net.Address;
import io.jbinder.gateway.internal.node.GatewayNode;
import io.jbinder.gateway.internal.node.Plan;
import io.jbinder.gateway.internal.trust.Tls;
import io.jbinder.gateway.internal.trust.Users;
import io.jbinder.servicemanager.Endpoint;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Joins this world to those of other hosts, with no change to clients or services. Safe for any thread.
 *
 * <pre>{@code
 * Gateway gateway = Gateway.builder()
 *         .connect("prices.example:7443")
 *         .imports("prices")
 *         .tls(Path.of("b.pem"), Path.of("b.key"), Path.of("ca.pem"))
 *         .start(Driver.system());
 * }</pre>
 *
 * <p>Like an {@link Endpoint}, it becomes its world's service manager whenever there is none. Its threads are daemons.
 */
public final class Gateway implements AutoCloseable {
    private final GatewayNode node;

    private Gateway(GatewayNode node) {
        this.node = node;
    }

    public static Builder builder() {
        return new Builder();
    }

    /**
     * The port on which it listens; the one that the system chose, if it was given 0.
     *
     * @throws IllegalStateException if it does not listen
     */
    public int port() {
        return node.port();
    }

    /** Ends every link, which is the death of the objects behind it on both sides. The driver stays open. */
    @Override
    public void close() {
        node.close();
    }

    /** The settings of a gateway. A bad value is an {@link IllegalArgumentException} that names the cause. */
    public static final class Builder {
        private static final Duration SHORTEST_SILENCE = Duration.ofMillis(100);
        private static final Duration LONGEST_SILENCE = Duration.ofDays(1);

        private final List<Address> connect = new ArrayList<>();
        private final List<String> exported = new ArrayList<>();
        private final List<String> imported = new ArrayList<>();
        private @Nullable Address listen;
        private @Nullable Tls tls;
        private boolean plainText;
        private @Nullable Users users;
        private Duration silence = Duration.ofSeconds(5);
        private Consumer<String> log =
                line -> System.getLogger("io.jbinder.gateway").log(System.Logger.Level.INFO, line);

        private Builder() {}

        /** Takes links at {@code HOST:PORT}. */
        public Builder listen(String address) {
            listen = Address.parse(address, true);
            return this;
        }

        /** Keeps a link to {@code HOST:PORT}, beside any that were given before. */
        public Builder connect(String address) {
            connect.add(Address.parse(address, false));
            return this;
        }

        /** Lets peers have these services. Each is a name, or the start of names and a {@code *}. */
        public Builder exports(String... names) {
            exported.addAll(new Patterns(List.of(names)).all());
            return this;
        }

        /** Registers these services in this world, while a peer has them. They are written as for exports. */
        public Builder imports(String... names) {
            imported.addAll(new Patterns(List.of(names)).all());
            return this;
        }

        /** Reads three PEM files: this gateway's certificate, its key, and the authorities that sign its peers'. */
        public Builder tls(Path certificate, Path key, Path authority) {
            tls = Tls.read(certificate, key, authority);
            return this;
        }

        /** Does without TLS. Whoever can reach the network can then read, change and make calls. */
        public Builder plainText() {
            plainText = true;
            return this;
        }

        /** Reads a file whose lines {@code peer NAME USER} give the callers behind a certificate a user. */
        public Builder policy(Path file) {
            users = Users.read(file);
            return this;
        }

        /** How long a link may be silent before all that is behind it is dead: from 100 ms to a day, by default 5 s. */
        public Builder silence(Duration limit) {
            if (limit.compareTo(SHORTEST_SILENCE) < 0 || limit.compareTo(LONGEST_SILENCE) > 0) {
                throw new IllegalArgumentException("The silence must be from 0.1 seconds to a day");
            }
            silence = limit;
            return this;
        }

        /**
         * Takes a line for each link and name that comes or goes, and for each trouble. It must not wait. The default
         * is the {@link System.Logger} named {@code io.jbinder.gateway}.
         */
        public Builder log(Consumer<String> lines) {
            log = Objects.requireNonNull(lines, "lines");
            return this;
        }

        /**
         * Returns once the gateway listens. It connects in the background, and logs why if it cannot.
         *
         * @throws IllegalArgumentException if the settings are incomplete, or contradict each other
         * @throws java.io.UncheckedIOException if it cannot listen
         */
        public Gateway start(Driver driver) {
            require(listen != null || !connect.isEmpty(), "A gateway must listen or connect");
            require(!exported.isEmpty() || !imported.isEmpty(), "A gateway must export or import a name");
            require(
                    tls != null || plainText,
                    "A gateway needs a certificate, a key and an authority, or plain text by name");
            require(tls == null || !plainText, "A gateway uses either TLS or plain text");
            require(users == null || !plainText, "A policy goes by certificates, and plain text has none");
            Plan plan = new Plan(
                    listen,
                    connect.stream().distinct().toList(),
                    new Patterns(exported),
                    new Patterns(imported),
                    tls,
                    users == null ? Users.NONE : users,
                    silence,
                    log);
            return new Gateway(GatewayNode.start(Objects.requireNonNull(driver, "driver"), plan));
        }

        private static void require(boolean condition, String otherwise) {
            if (!condition) {
                throw new IllegalArgumentException(otherwise);
            }
        }
    }
}
