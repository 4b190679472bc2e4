package io.jbinder.gateway.internal.net;

import io.grpc.Grpc;
import io.grpc.InsecureServerCredentials;
import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerCredentials;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollServerSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioServerSocketChannel;
import io.jbinder.gateway.internal.trust.Doorkeeper;
import io.jbinder.gateway.internal.trust.Tls;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes the links that other gateways ask for. */
public final class Listener implements AutoCloseable {
    private static final int MAX_LINKS = 1024;

    private final Network network;
    private final Consumer<Pipe> onPipe;
    private final Server server;
    private final int port;

    /** For the loop only. */
    private int links;

    /** Each new pipe goes to the consumer, on the loop. */
    public Listener(Network network, Address address, Consumer<Pipe> onPipe) {
        this.network = network;
        this.onPipe = onPipe;
        // A connection has to go too when its link has, even if its peer never answers again.
        long idleMs = 2 * network.silence().toMillis();
        Loop loop = network.loop();
        try {
            server = NettyServerBuilder.forAddress(address.resolve(), credentials(network))
                    .channelType(loop.epoll ? EpollServerSocketChannel.class : NioServerSocketChannel.class)
                    .bossEventLoopGroup(loop.group)
                    .workerEventLoopGroup(loop.group)
                    .directExecutor()
                    .maxInboundMessageSize(network.maxMessage())
                    .maxConcurrentCallsPerConnection(1)
                    .maxConnectionIdle(idleMs, TimeUnit.MILLISECONDS)
                    .keepAliveTime(idleMs, TimeUnit.MILLISECONDS)
                    .keepAliveTimeout(idleMs, TimeUnit.MILLISECONDS)
                    .addService(ServerServiceDefinition.builder(LinkMethod.SERVICE)
                            .addMethod(LinkMethod.LINK, (call, headers) -> accept(call))
                            .build())
                    .build()
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot listen on " + address + ": " + LinkMethod.rootOf(e), e);
        }
        port = server.getPort();
    }

    public int port() {
        return port;
    }

    @Override
    public void close() {
        try {
            if (!server.shutdown().awaitTermination(Dialler.FAREWELL_MS, TimeUnit.MILLISECONDS)) {
                server.shutdownNow().awaitTermination(Dialler.FAREWELL_MS, TimeUnit.MILLISECONDS);
            }
        } catch (InterruptedException e) {
            server.shutdownNow();
            Thread.currentThread().interrupt();
        }
    }

    private static ServerCredentials credentials(Network network) {
        Tls tls = network.tls();
        return tls == null
                ? InsecureServerCredentials.create()
                : TlsServerCredentials.newBuilder()
                        .keyManager(tls.keys())
                        .trustManager(new Doorkeeper(tls.authorities(), network.log()))
                        .clientAuth(TlsServerCredentials.ClientAuth.REQUIRE)
                        .build();
    }

    private ServerCall.Listener<byte[]> accept(ServerCall<byte[], byte[]> call) {
        if (links == MAX_LINKS) {
            call.close(
                    Status.RESOURCE_EXHAUSTED.withDescription("it has " + MAX_LINKS + " links already"),
                    new Metadata());
            return new ServerCall.Listener<>() {};
        }
        links++;
        Accepted pipe = new Accepted(call);
        onPipe.accept(pipe);
        return pipe;
    }

    @SuppressWarnings("NullAway.Init")
    private final class Accepted extends ServerCall.Listener<byte[]> implements Pipe {
        private final ServerCall<byte[], byte[]> call;
        private Events events;

        Accepted(ServerCall<byte[], byte[]> call) {
            this.call = call;
        }

        @Override
        public void open(Events listener) {
            events = listener;
            call.sendHeaders(new Metadata());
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
            links--;
            call.close(Status.OK, new Metadata());
        }

        @Override
        public @Nullable String peerName() throws IOException {
            return LinkMethod.peerName(call.getAttributes(), network.tls() != null);
        }

        @Override
        public String address() {
            return call.getAttributes().get(Grpc.TRANSPORT_ATTR_REMOTE_ADDR) instanceof InetSocketAddress peer
                    ? new Address(peer.getHostString(), peer.getPort()).toString()
                    : "an unknown address";
        }

        @Override
        public void onMessage(byte[] message) {
            call.request(1);
            network.loop().run(() -> events.onMessage(message));
        }

        @Override
        public void onReady() {
            network.loop().run(events::onReady);
        }

        @Override
        public void onHalfClose() {
            network.loop().run(() -> events.onClosed("the other gateway ended the link"));
        }

        @Override
        public void onCancel() {
            network.loop().run(() -> events.onClosed("the connection was closed"));
        }
    }
}
