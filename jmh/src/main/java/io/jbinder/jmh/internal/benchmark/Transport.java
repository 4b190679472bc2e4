package io.jbinder.jmh.internal.benchmark;

import io.jbinder.engine.ProcessConfig.Dispatch;
import io.jbinder.jmh.internal.binder.BinderCalls;
import io.jbinder.jmh.internal.binder.DeskCalls;
import io.jbinder.jmh.internal.binder.EchoService;
import io.jbinder.jmh.internal.binder.EndpointCalls;
import io.jbinder.jmh.internal.binder.GatewayServer;
import io.jbinder.jmh.internal.binder.IEcho;
import io.jbinder.jmh.internal.binder.TickerCalls;
import io.jbinder.jmh.internal.peer.AeronPeer;
import io.jbinder.jmh.internal.peer.GrpcPeer;
import io.jbinder.jmh.internal.peer.GrpcStreamPeer;
import io.jbinder.jmh.internal.peer.OneWordLimit;
import io.jbinder.jmh.internal.peer.RmiPeer;
import io.jbinder.jmh.internal.peer.SocketPeer;
import io.jbinder.jmh.internal.peer.TlsGrpcPeer;
import io.jbinder.jmh.internal.rig.Echo;
import io.jbinder.jmh.internal.rig.Feed;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.Tap;
import io.jbinder.parcel.RemoteException;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Stream;

/** The values of the {@code transport} parameter, which spells them in lower case with hyphens. */
public enum Transport {
    /** A record for 64 B, and for any other size what FLYWEIGHT is. So are EMBEDDED and DIRECT. */
    JBINDER,
    RECORDS,
    ENDPOINT,
    DEADLINE,
    INTERCEPTED,
    ORDER,
    ALTERNATING,
    FLYWEIGHT,
    HEAD_ONLY,
    ARRAYS,
    HAND_WRITTEN,
    EMBEDDED,
    DIRECT,
    GATEWAY,
    AERON,
    SOCKET,
    LIMIT,
    GRPC,
    GRPC_TLS,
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

    /** Starts the server. Aeron and the limit take one caller only. Records, orders and the limit have one size. */
    public Echo.Endpoint open(Rig rig, int size) throws Exception {
        if (size < Long.BYTES || size % Long.BYTES != 0) {
            throw new IllegalArgumentException("The size must be a positive multiple of 8, not " + size);
        }
        return switch (this) {
            case JBINDER -> echo(BinderCalls.remote(rig), size);
            case RECORDS -> DeskCalls.records(BinderCalls.remote(rig));
            case ENDPOINT -> EndpointCalls.plain(rig);
            case DEADLINE -> EndpointCalls.withDeadline(rig);
            case INTERCEPTED -> EndpointCalls.intercepted(rig);
            case ORDER -> DeskCalls.orders(BinderCalls.remote(rig));
            case ALTERNATING -> DeskCalls.alternating(BinderCalls.remote(rig));
            case FLYWEIGHT -> BinderCalls.inPlace(BinderCalls.remote(rig), size);
            case HEAD_ONLY -> BinderCalls.headOnly(BinderCalls.remote(rig), size);
            case ARRAYS -> BinderCalls.arrays(BinderCalls.remote(rig), size);
            case HAND_WRITTEN -> BinderCalls.handWritten(rig, size);
            case EMBEDDED -> echo(BinderCalls.embedded(rig, new EchoService(), Dispatch.POOL), size);
            case DIRECT -> echo(BinderCalls.embedded(rig, new EchoService(), Dispatch.DIRECT), size);
            case GATEWAY -> echo(GatewayServer.remote(rig), size);
            case GRPC_TLS -> TlsGrpcPeer.unary(rig, size);
            case AERON -> () -> AeronPeer.open(rig, size, false);
            case SOCKET -> SocketPeer.open(rig, size);
            case LIMIT -> OneWordLimit.open(rig);
            case GRPC -> GrpcPeer.open(rig, size);
            case GRPC_IN_PROCESS -> GrpcPeer.inProcess(rig, size, false);
            case GRPC_DIRECT -> GrpcPeer.inProcess(rig, size, true);
            case RMI -> RmiPeer.open(rig, size);
        };
    }

    /** A stream of 64 B messages. */
    public Feed openFeed(Rig rig) throws Exception {
        return switch (this) {
            case JBINDER -> DeskCalls.feed(BinderCalls.remote(rig), false);
            case RECORDS -> DeskCalls.feed(BinderCalls.remote(rig), true);
            case GATEWAY -> DeskCalls.feed(GatewayServer.remote(rig), false);
            case GRPC_TLS -> TlsGrpcPeer.stream(rig);
            case AERON -> AeronPeer.open(rig, DeskCalls.BYTES, true);
            default ->
                throw new IllegalArgumentException(
                        "Only jbinder, records, gateway, aeron and grpc-tls have a stream, not " + this);
        };
    }

    /** A call that is answered by a stream of 64 B messages. */
    public Tap openTap(Rig rig) throws Exception {
        return switch (this) {
            case JBINDER -> TickerCalls.open(rig);
            case GRPC -> GrpcStreamPeer.open(rig);
            default -> throw new IllegalArgumentException("Only jbinder and grpc answer with a stream, not " + this);
        };
    }

    private static Echo.Endpoint echo(IEcho service, int size) throws RemoteException {
        return size == DeskCalls.BYTES ? DeskCalls.records(service) : BinderCalls.inPlace(service, size);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
