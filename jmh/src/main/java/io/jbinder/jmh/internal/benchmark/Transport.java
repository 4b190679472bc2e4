package io.jbinder.jmh.internal.benchmark;

import io.jbinder.engine.ProcessConfig.Dispatch;
import io.jbinder.jmh.internal.binder.BinderCalls;
import io.jbinder.jmh.internal.binder.EchoService;
import io.jbinder.jmh.internal.peer.AeronPeer;
import io.jbinder.jmh.internal.peer.GrpcPeer;
import io.jbinder.jmh.internal.peer.OneWordLimit;
import io.jbinder.jmh.internal.peer.RmiPeer;
import io.jbinder.jmh.internal.peer.SocketPeer;
import io.jbinder.jmh.internal.rig.Echo;
import io.jbinder.jmh.internal.rig.Feed;
import io.jbinder.jmh.internal.rig.Rig;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Stream;

/** The values of the {@code transport} parameter, which spells them in lower case with hyphens. */
public enum Transport {
    JBINDER,
    HEAD_ONLY,
    ARRAYS,
    HAND_WRITTEN,
    EMBEDDED,
    DIRECT,
    AERON,
    SOCKET,
    LIMIT,
    GRPC,
    GRPC_IN_PROCESS,
    GRPC_DIRECT,
    RMI;

    public static Transport named(String name) {
        return Stream.of(values())
                .filter(transport -> transport.toString().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "Unknown transport '" + name + "'; there are " + Arrays.toString(values())));
    }

    /** Starts the server. Aeron and the limit take one caller only. */
    public Echo.Endpoint open(Rig rig, int size) throws Exception {
        if (size < Long.BYTES || size % Long.BYTES != 0) {
            throw new IllegalArgumentException("The size must be a positive multiple of 8, not " + size);
        }
        return switch (this) {
            case JBINDER -> BinderCalls.inPlace(BinderCalls.remote(rig), size);
            case HEAD_ONLY -> BinderCalls.headOnly(BinderCalls.remote(rig), size);
            case ARRAYS -> BinderCalls.arrays(BinderCalls.remote(rig), size);
            case HAND_WRITTEN -> BinderCalls.handWritten(rig, size);
            case EMBEDDED -> BinderCalls.inPlace(BinderCalls.embedded(rig, new EchoService(), Dispatch.POOL), size);
            case DIRECT -> BinderCalls.inPlace(BinderCalls.embedded(rig, new EchoService(), Dispatch.DIRECT), size);
            case AERON -> () -> AeronPeer.open(rig, size, false);
            case SOCKET -> SocketPeer.open(rig, size);
            case LIMIT -> OneWordLimit.open(rig);
            case GRPC -> GrpcPeer.open(rig, size);
            case GRPC_IN_PROCESS -> GrpcPeer.inProcess(rig, size, false);
            case GRPC_DIRECT -> GrpcPeer.inProcess(rig, size, true);
            case RMI -> RmiPeer.open(rig, size);
        };
    }

    public Feed openFeed(Rig rig, int size) throws Exception {
        return switch (this) {
            case JBINDER -> BinderCalls.feed(BinderCalls.remote(rig), size);
            case AERON -> AeronPeer.open(rig, size, true);
            default -> throw new IllegalArgumentException("Only jbinder and aeron have a stream, not " + this);
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
