package io.jbinder.jmh.internal.peer;

import io.grpc.CallOptions;
import io.grpc.ChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCredentials;
import io.grpc.ServerServiceDefinition;
import io.grpc.TlsChannelCredentials;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.MultiThreadIoEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollIoHandler;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollServerSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollSocketChannel;
import io.grpc.stub.ClientCallStreamObserver;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ClientResponseObserver;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import io.jbinder.jmh.internal.binder.DeskCalls;
import io.jbinder.jmh.internal.rig.Certificates;
import io.jbinder.jmh.internal.rig.Echo;
import io.jbinder.jmh.internal.rig.Feed;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.Server;
import io.jbinder.jmh.internal.rig.ServerJvm;
import io.jbinder.jmh.internal.rig.Words;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * gRPC over TCP with mutual TLS, between two JVMs. Its messages are plain bytes, and both sides run on an epoll event
 * loop with no hand-off to an executor.
 */
public final class TlsGrpcPeer implements Server {
    private static final String PORT = "port";
    private static final String RECEIVED = "received";
    private static final MethodDescriptor<byte[], byte[]> CALL = method("call", MethodDescriptor.MethodType.UNARY);
    private static final MethodDescriptor<byte[], byte[]> PUSH =
            method("push", MethodDescriptor.MethodType.CLIENT_STREAMING);

    private final AtomicLong received = new AtomicLong();
    private int port;

    public static Echo.Endpoint unary(Rig rig, int size) throws IOException, InterruptedException {
        Certificates own = Certificates.make(rig);
        ManagedChannel channel = connect(rig, rig.start(TlsGrpcPeer.class), own);
        return () -> {
            byte[] request = new byte[size];
            ByteBuffer words = Words.of(request);
            return seed -> {
                Words.fill(words, seed);
                byte[] answer = ClientCalls.blockingUnaryCall(channel, CALL, CallOptions.DEFAULT, request);
                Words.check(Words.of(answer), size, seed);
            };
        };
    }

    public static Feed stream(Rig rig) throws IOException, InterruptedException {
        Certificates own = Certificates.make(rig);
        ServerJvm server = rig.start(TlsGrpcPeer.class);
        Pusher pusher = new Pusher(server);
        ClientCalls.asyncClientStreamingCall(connect(rig, server, own).newCall(PUSH, CallOptions.DEFAULT), pusher);
        return pusher;
    }

    @Override
    public void start(Rig.Folders folders, List<String> arguments) throws IOException {
        Certificates own = Certificates.in(folders);
        ServerCredentials tls = TlsServerCredentials.newBuilder()
                .keyManager(own.certificate().toFile(), own.key().toFile())
                .trustManager(own.certificate().toFile())
                .clientAuth(TlsServerCredentials.ClientAuth.REQUIRE)
                .build();
        EventLoopGroup loop = eventLoop();
        port = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), tls)
                .channelType(EpollServerSocketChannel.class)
                .bossEventLoopGroup(loop)
                .workerEventLoopGroup(loop)
                .directExecutor()
                .addService(ServerServiceDefinition.builder("Echo")
                        .addMethod(CALL, ServerCalls.asyncUnaryCall((request, answers) -> {
                            Words.answerInPlace(Words.of(request));
                            answers.onNext(request);
                            answers.onCompleted();
                        }))
                        .addMethod(PUSH, ServerCalls.asyncClientStreamingCall(answers -> new Counter()))
                        .build())
                .build()
                .start()
                .getPort();
    }

    @Override
    public String answer(String question) throws Exception {
        return switch (question) {
            case PORT -> String.valueOf(port);
            case RECEIVED -> String.valueOf(received.get());
            default -> Server.super.answer(question);
        };
    }

    private static ManagedChannel connect(Rig rig, ServerJvm server, Certificates own) throws IOException {
        ChannelCredentials tls = TlsChannelCredentials.newBuilder()
                .keyManager(own.certificate().toFile(), own.key().toFile())
                .trustManager(own.certificate().toFile())
                .build();
        EventLoopGroup loop = eventLoop();
        rig.own(() -> loop.shutdownGracefully(0, 0, TimeUnit.SECONDS).get());
        InetSocketAddress address =
                new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(server.ask(PORT)));
        ManagedChannel channel = NettyChannelBuilder.forAddress(address, tls)
                .channelType(EpollSocketChannel.class, InetSocketAddress.class)
                .eventLoopGroup(loop)
                .disableRetry()
                .directExecutor()
                .build();
        rig.own(() -> channel.shutdownNow().awaitTermination(5, TimeUnit.SECONDS));
        return channel;
    }

    private static EventLoopGroup eventLoop() {
        return new MultiThreadIoEventLoopGroup(1, EpollIoHandler.newFactory());
    }

    private static MethodDescriptor<byte[], byte[]> method(String name, MethodDescriptor.MethodType type) {
        return GrpcPeer.method(type, "Echo/" + name);
    }

    /** Checks every word of every message. */
    private final class Counter implements StreamObserver<byte[]> {
        private final byte[] expected = new byte[DeskCalls.BYTES];
        private final ByteBuffer words = Words.of(expected);
        private long seed;

        @Override
        public void onNext(byte[] message) {
            seed = Words.next(seed);
            Words.fill(words, seed);
            long count = received.getPlain();
            received.setRelease(count >= 0 && Arrays.equals(message, expected) ? count + 1 : -1);
        }

        @Override
        public void onError(Throwable failure) {
            received.set(-1);
        }

        @Override
        public void onCompleted() {}
    }

    /** Sleeps while gRPC's flow control says that the stream is full. */
    @SuppressWarnings("NullAway.Init")
    private static final class Pusher implements Feed, ClientResponseObserver<byte[], byte[]> {
        private final ServerJvm server;
        private final Semaphore ready = new Semaphore(0);
        private final byte[] message = new byte[DeskCalls.BYTES];
        private final ByteBuffer words = Words.of(message);
        private ClientCallStreamObserver<byte[]> stream;
        private volatile boolean failed;

        Pusher(ServerJvm server) {
            this.server = server;
        }

        @Override
        public void beforeStart(ClientCallStreamObserver<byte[]> requests) {
            stream = requests;
            requests.setOnReadyHandler(ready::release);
        }

        @Override
        public void send(long seed) throws InterruptedException {
            while (!stream.isReady()) {
                Words.require(!failed);
                ready.acquire();
            }
            Words.fill(words, seed);
            stream.onNext(message);
        }

        @Override
        public long received() throws IOException {
            return Long.parseLong(server.ask(RECEIVED));
        }

        @Override
        public void onNext(byte[] answer) {}

        @Override
        public void onError(Throwable failure) {
            failed = true;
            ready.release();
        }

        @Override
        public void onCompleted() {}
    }
}
