package io.jbinder.jmh.internal.peer;

import io.grpc.CallOptions;
import io.grpc.Drainable;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.channel.ChannelOption;
import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollDomainSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollServerDomainSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.unix.DomainSocketAddress;
import io.grpc.netty.shaded.io.netty.util.ResourceLeakDetector;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import io.jbinder.jmh.internal.rig.Echo;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.Server;
import io.jbinder.jmh.internal.rig.Words;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Blocking unary gRPC calls. The messages are plain bytes, which spares gRPC the cost of Protocol Buffers. */
public final class GrpcPeer implements Server {
    private static final MethodDescriptor<byte[], byte[]> METHOD =
            method(MethodDescriptor.MethodType.UNARY, "Echo/call");

    /** On a Unix socket with native epoll. Both sides run on their event loop, with no hand-off to an executor. */
    public static Echo.Endpoint open(Rig rig, int size) throws IOException {
        rig.start(GrpcPeer.class);
        return endpoint(rig, connect(rig), size);
    }

    static MethodDescriptor<byte[], byte[]> method(MethodDescriptor.MethodType type, String name) {
        return MethodDescriptor.newBuilder(new Bytes(), new Bytes())
                .setType(type)
                .setFullMethodName(name)
                .build();
    }

    static ManagedChannel connect(Rig rig) throws IOException {
        EventLoopGroup loop = eventLoop();
        rig.own(() -> loop.shutdownGracefully(0, 0, TimeUnit.SECONDS).get());
        return NettyChannelBuilder.forAddress(address(rig.folders()))
                .channelType(EpollDomainSocketChannel.class, DomainSocketAddress.class)
                .eventLoopGroup(loop)
                // The default is for TCP, and draws a warning.
                .withOption(ChannelOption.SO_KEEPALIVE, null)
                .overrideAuthority("localhost")
                .usePlaintext()
                .disableRetry()
                .directExecutor()
                .build();
    }

    public static Echo.Endpoint inProcess(Rig rig, int size, boolean direct) throws IOException {
        String name = InProcessServerBuilder.generateName();
        InProcessServerBuilder server = InProcessServerBuilder.forName(name).addService(service());
        InProcessChannelBuilder channel = InProcessChannelBuilder.forName(name).disableRetry();
        if (direct) {
            server.directExecutor();
            channel.directExecutor();
        }
        rig.own(server.build().start()::shutdownNow);
        return endpoint(rig, channel.build(), size);
    }

    @Override
    public void start(Rig.Folders folders, List<String> arguments) throws IOException {
        serve(folders, service());
    }

    static void serve(Rig.Folders folders, ServerServiceDefinition service) throws IOException {
        EventLoopGroup loop = eventLoop();
        NettyServerBuilder.forAddress(address(folders))
                .channelType(EpollServerDomainSocketChannel.class)
                .withChildOption(ChannelOption.SO_KEEPALIVE, null)
                .bossEventLoopGroup(loop)
                .workerEventLoopGroup(loop)
                .directExecutor()
                .addService(service)
                .build()
                .start();
    }

    private static Echo.Endpoint endpoint(Rig rig, ManagedChannel channel, int size) {
        rig.own(() -> channel.shutdownNow().awaitTermination(5, TimeUnit.SECONDS));
        return () -> {
            byte[] request = new byte[size];
            ByteBuffer words = Words.of(request);
            return seed -> {
                Words.fill(words, seed);
                byte[] answer = ClientCalls.blockingUnaryCall(channel, METHOD, CallOptions.DEFAULT, request);
                Words.check(Words.of(answer), size, seed);
            };
        };
    }

    private static ServerServiceDefinition service() {
        return ServerServiceDefinition.builder("Echo")
                .addMethod(METHOD, ServerCalls.asyncUnaryCall((request, answers) -> {
                    Words.answerInPlace(Words.of(request));
                    answers.onNext(request);
                    answers.onCompleted();
                }))
                .build();
    }

    @SuppressWarnings("deprecation")
    private static EventLoopGroup eventLoop() {
        // It would take a stack trace for one buffer in 128.
        ResourceLeakDetector.setLevel(ResourceLeakDetector.Level.DISABLED);
        return new EpollEventLoopGroup(1);
    }

    private static DomainSocketAddress address(Rig.Folders folders) {
        return new DomainSocketAddress(folders.files().resolve("grpc").toFile());
    }

    /** It writes itself, as a message of Protocol Buffers does. gRPC would copy another through 8 KiB of garbage. */
    private static final class Message extends ByteArrayInputStream implements Drainable {
        Message(byte[] bytes) {
            super(bytes);
        }

        @Override
        public int drainTo(OutputStream target) throws IOException {
            int length = count - pos;
            target.write(buf, pos, length);
            pos = count;
            return length;
        }
    }

    private static final class Bytes implements MethodDescriptor.Marshaller<byte[]> {
        @Override
        public InputStream stream(byte[] message) {
            return new Message(message);
        }

        @Override
        public byte[] parse(InputStream stream) {
            try {
                // gRPC's streams know their length; readAllBytes would allocate 8 KiB first.
                return stream.readNBytes(stream.available());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
