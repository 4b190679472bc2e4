package io.jbinder.jmh.internal.peer;

import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.ServerCalls;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.Server;
import io.jbinder.jmh.internal.rig.Tally;
import io.jbinder.jmh.internal.rig.Tap;
import io.jbinder.jmh.internal.rig.Words;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * gRPC's server streaming, on the transport of {@link GrpcPeer}. The server emits while the call is ready, and the
 * client asks for all messages at once, which spares it a request for each.
 */
public final class GrpcStreamPeer implements Server {
    private static final int BYTES = 64;

    /** How much the server may queue before it has to stop. More is no faster, nor is a thread that only emits. */
    private static final int READY_THRESHOLD = 4 << 10;

    private static final MethodDescriptor<byte[], byte[]> METHOD =
            GrpcPeer.method(MethodDescriptor.MethodType.SERVER_STREAMING, "Ticker/ticks");

    public static Tap open(Rig rig) throws IOException {
        rig.start(GrpcStreamPeer.class);
        ManagedChannel channel = GrpcPeer.connect(rig);
        rig.own(() -> channel.shutdownNow().awaitTermination(5, TimeUnit.SECONDS));
        return (seed, count) -> {
            Tally tally = new Tally(seed);
            ClientCall<byte[], byte[]> call = channel.newCall(METHOD, CallOptions.DEFAULT);
            call.start(new Checker(tally), new Metadata());
            call.sendMessage(Words.of(new byte[Long.BYTES + Integer.BYTES])
                    .putLong(seed)
                    .putInt(count)
                    .array());
            call.halfClose();
            call.request(Integer.MAX_VALUE);
            tally.await(count);
        };
    }

    @Override
    public void start(Rig.Folders folders, List<String> arguments) throws IOException {
        GrpcPeer.serve(
                folders,
                ServerServiceDefinition.builder("Ticker")
                        .addMethod(METHOD, ServerCalls.asyncServerStreamingCall((request, answers) -> {
                            ServerCallStreamObserver<byte[]> call = (ServerCallStreamObserver<byte[]>) answers;
                            call.setOnReadyThreshold(READY_THRESHOLD);
                            call.setOnReadyHandler(new Ticks(call, Words.of(request)));
                        }))
                        .build());
    }

    private static final class Ticks implements Runnable {
        private final ServerCallStreamObserver<byte[]> call;
        /** gRPC has copied a message by the time that {@code onNext} returns. */
        private final byte[] message = new byte[BYTES];

        private final ByteBuffer words = Words.of(message);
        private long seed;
        private int left;

        Ticks(ServerCallStreamObserver<byte[]> call, ByteBuffer request) {
            this.call = call;
            this.seed = request.getLong();
            this.left = request.getInt();
        }

        @Override
        public void run() {
            while (left > 0 && call.isReady()) {
                seed = Words.next(seed);
                Words.fill(words, seed);
                call.onNext(message);
                if (--left == 0) {
                    call.onCompleted();
                }
            }
        }
    }

    private static final class Checker extends ClientCall.Listener<byte[]> {
        private final Tally tally;

        Checker(Tally tally) {
            this.tally = tally;
        }

        @Override
        public void onMessage(byte[] message) {
            ByteBuffer words = Words.of(message);
            long seed = tally.nextSeed();
            long wrongBits = message.length ^ BYTES;
            for (int offset = 0; offset < message.length; offset += Long.BYTES) {
                wrongBits |= words.getLong(offset) ^ (seed + offset);
            }
            tally.add(wrongBits);
        }

        @Override
        public void onClose(Status status, Metadata trailers) {
            if (status.isOk()) {
                tally.complete();
            } else {
                tally.fail(status.asException());
            }
        }
    }
}
