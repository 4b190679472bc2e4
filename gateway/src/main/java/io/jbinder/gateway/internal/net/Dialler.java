package io.jbinder.gateway.internal.net;

import io.grpc.CallOptions;
import io.grpc.ChannelCredentials;
import io.grpc.ClientCall;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.TlsChannelCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioSocketChannel;
import io.jbinder.gateway.internal.trust.Tls;
import io.jbinder.platform.internal.jvm.Threads;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps a link to one address, on a thread of its own. Each try has a new connection, and gRPC resends nothing. */
public final class Dialler implements AutoCloseable {
    /** How long a connection may take to send its last words. */
    static final long FAREWELL_MS = 500;

    private static final long FIRST_PAUSE_MS = 100;
    private static final long LONGEST_PAUSE_MS = 5000;

    private final Network network;
    private final Address address;
    private final Consumer<Pipe> onPipe;
    private final CountDownLatch closing = new CountDownLatch(1);
    private final Thread thread = Threads.newDaemon("binder:gateway-dialler", this::run);

    /** Each new pipe goes to the consumer, on the loop. It must close each one in the end. */
    public Dialler(Network network, Address address, Consumer<Pipe> onPipe) {
        this.network = network;
        this.address = address;
        this.onPipe = onPipe;
    }

    public void start() {
        thread.start();
    }

    /** Returns once the present pipe has been closed. */
    @Override
    public void close() {
        closing.countDown();
        Threads.join(thread);
    }

    private void run() {
        long pauseMs = FIRST_PAUSE_MS;
        try {
            do {
                long startNs = System.nanoTime();
                boolean lasted = dial() && System.nanoTime() - startNs > TimeUnit.MILLISECONDS.toNanos(pauseMs);
                pauseMs = lasted ? FIRST_PAUSE_MS : Math.min(2 * pauseMs, LONGEST_PAUSE_MS);
                // The pause varies, so that the peers of a gateway which comes back do not all dial at once.
            } while (!closing.await(ThreadLocalRandom.current().nextLong(pauseMs / 2, pauseMs), TimeUnit.MILLISECONDS));
        } catch (InterruptedException e) {
            network.log().accept("Stopped connecting to " + address + ": the thread was interrupted");
        }
    }

    /** Returns when the link has ended, and says whether the peer ever spoke. */
    private boolean dial() throws InterruptedException {
        ManagedChannel channel;
        try {
            channel = newChannel();
        } catch (IOException | RuntimeException e) {
            network.log().accept("Cannot connect to " + address + ": " + e.getMessage());
            return false;
        }
        try {
            Dialled pipe = new Dialled(channel.newCall(LinkMethod.LINK, CallOptions.DEFAULT));
            network.loop().post(() -> onPipe.accept(pipe));
            pipe.closed.await();
            channel.shutdown().awaitTermination(FAREWELL_MS, TimeUnit.MILLISECONDS);
            return pipe.heard;
        } finally {
            channel.shutdownNow();
        }
    }

    private ManagedChannel newChannel() throws IOException {
        Tls tls = network.tls();
        ChannelCredentials credentials = tls == null
                ? InsecureChannelCredentials.create()
                : TlsChannelCredentials.newBuilder()
                        .keyManager(tls.keys())
                        .trustManager(tls.authorities())
                        .build();
        Loop loop = network.loop();
        return NettyChannelBuilder.forAddress(address.resolve(), credentials)
                .channelType(loop.epoll ? EpollSocketChannel.class : NioSocketChannel.class, InetSocketAddress.class)
                .eventLoopGroup(loop.group)
                .directExecutor()
                .disableRetry()
                .maxInboundMessageSize(network.maxMessage())
                .build();
    }

    @SuppressWarnings("NullAway.Init")
    private final class Dialled extends ClientCall.Listener<byte[]> implements Pipe {
        private final ClientCall<byte[], byte[]> call;
        private final CountDownLatch closed = new CountDownLatch(1);
        private Events events;
        private volatile boolean heard;

        Dialled(ClientCall<byte[], byte[]> call) {
            this.call = call;
        }

        @Override
        public void open(Events listener) {
            events = listener;
            call.start(this, new Metadata());
            call.request(LinkMethod.READ_AHEAD);
        }

        @Override
        public boolean isReady() {
            return call.isReady();
        }

        @Override
        public void send(byte[] message) {
            call.sendMessage(message);
        }

        @Override
        public void close() {
            closed.countDown();
            call.halfClose();
        }

        @Override
        public @Nullable String peerName() throws IOException {
            return LinkMethod.peerName(call.getAttributes(), network.tls() != null);
        }

        @Override
        public String address() {
            return address.toString();
        }

        @Override
        public void onMessage(byte[] message) {
            heard = true;
            call.request(1);
            network.loop().run(() -> events.onMessage(message));
        }

        @Override
        public void onReady() {
            network.loop().run(events::onReady);
        }

        @Override
        public void onClose(Status status, Metadata trailers) {
            String cause = LinkMethod.describe(status);
            boolean unexplained =
                    !heard && cause.matches("(?i).*(closed|reset|broken pipe|not an SSL|wrong_version|ALERT).*");
            String hint = network.tls() == null
                    ? ". Does it expect TLS?"
                    : ". Does it use TLS, and does its authority accept this gateway's certificate?";
            network.loop().post(() -> events.onClosed(unexplained ? cause + hint : cause));
        }
    }
}
