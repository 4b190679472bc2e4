package io.jbinder.jmh.internal.suite;

import io.jbinder.jmh.internal.load.LoadMain;
import java.util.List;

/** Every suite. The first row that names a case gives it its yardstick in {@code perf compare}. */
public final class Suites {
    private static final String AERON_NAME = "Aeron IPC";
    private static final String SOCKET_NAME = "Unix socket";
    /** For cases with many threads, which cannot wait for the JIT before JMH starts them. */
    private static final int LONG_WARM_UP = 8;

    private static final Case ECHO =
            Case.ours("64 B echo, two JVMs", echo("jbinder", 64)).allocating();
    private static final Case EMBEDDED = Case.ours("64 B echo, embedded, pool dispatch", echo("embedded", 64))
            .allocating();
    private static final Case FLYWEIGHT = Case.ours("64 B echo, a parcelable over a view", echo("flyweight", 64));
    private static final Case HAND_WRITTEN = Case.ours("64 B echo, hand-written", echo("hand-written", 64));
    private static final Case AERON = Case.peer("Aeron IPC, 64 B", echo("aeron", 64));

    private static final Row TO_AERON = Row.p50(ECHO, AERON, AERON_NAME).target(1);
    private static final Row TO_AERON_TAIL = TO_AERON.p99().target(1.1);
    private static final Row TO_SOCKET = Row.p50(ECHO, Case.peer("Unix socket, 64 B", echo("socket", 64)), SOCKET_NAME)
            .target(0.04);
    private static final Row ORDER = Row.p50(
                    Case.ours("A record with a string", echo("order", 64)).allocating(), AERON, AERON_NAME)
            .target(1.35);
    private static final Row ALTERNATING = Row.p50(
                    Case.ours("64 B echo, four interfaces in turn", echo("alternating", 64))
                            .allocating(),
                    AERON,
                    AERON_NAME)
            .target(1.15);
    private static final Case AERON_STREAM =
            Case.peer("Aeron IPC stream, 64 B", "OnewayBenchmark.send:transport=aeron");
    private static final Row STREAM = Row.score(
                    Case.ours("Oneway stream, 64 B", "OnewayBenchmark.send:transport=jbinder"),
                    AERON_STREAM,
                    AERON_NAME)
            .target(0.8);

    /** What {@code jbinder bench} runs when it is given no suite. */
    public static final Suite HEADLINE = Suite.of(
            "headline",
            "small calls and a stream beside Aeron IPC, a Unix socket and the hardware's limit (the default)",
            TO_AERON,
            TO_AERON_TAIL,
            ORDER,
            ALTERNATING,
            STREAM,
            TO_SOCKET,
            Row.p50(ECHO, Case.peer("One word each way, spinning", echo("limit", 8)), "one word each way"),
            Row.p50(EMBEDDED, AERON, AERON_NAME));

    public static final List<Suite> ALL = List.of(
            Suite.of("echo", "64 B echo between two JVMs, beside Aeron IPC", TO_AERON, TO_AERON_TAIL),
            Suite.of("socket", "64 B echo beside a Unix socket", TO_SOCKET),
            Suite.of(
                    "rpc",
                    "the same, beside gRPC on a Unix socket and Java RMI",
                    Row.p50(ECHO, grpc("gRPC on a Unix socket", "grpc"), "gRPC, Unix socket")
                            .target(0.01),
                    Row.p50(ECHO, Case.peer("Java RMI", echo("rmi", 64)).allocating(), "Java RMI")),
            Suite.of(
                    "typed",
                    "a record with a string, and four interfaces in turn, beside that echo of Aeron's",
                    ORDER,
                    ALTERNATING),
            Suite.of(
                    "endpoint",
                    "that echo through an Endpoint, with a deadline, and with interceptors, beside Aeron IPC",
                    throughEndpoint("64 B echo through an Endpoint", "endpoint").target(1),
                    throughEndpoint("The same with a deadline", "deadline"),
                    throughEndpoint("The same with interceptors and metadata", "intercepted")),
            Suite.of(
                    "pool",
                    "embedded with pool dispatch, beside gRPC in-process",
                    Row.p50(EMBEDDED, grpc("gRPC in-process, default executor", "grpc-in-process"), "gRPC in-process")
                            .target(0.03)),
            Suite.of(
                    "direct",
                    "embedded with direct dispatch, beside gRPC with a direct executor",
                    Row.p50(
                                    Case.ours("64 B echo, embedded, direct dispatch", echo("direct", 64))
                                            .allocating(),
                                    grpc("gRPC in-process, direct executor", "grpc-direct"),
                                    "gRPC direct")
                            .target(0.04)),
            HEADLINE,
            Suite.of(
                    "generated",
                    "the generated proxy and stub, beside hand-written ones",
                    Row.p50(ECHO, HAND_WRITTEN, "hand-written proxy").target(1.1),
                    Row.p50(FLYWEIGHT, HAND_WRITTEN, "hand-written proxy").target(1.1)),
            Suite.of(
                    "paced",
                    "one call a millisecond, so that the server sleeps",
                    toSocket("One call a millisecond", "PacedBenchmark").target(0.8),
                    toSocket("One call a millisecond", "PacedBenchmark").p99().target(1.1)),
            Suite.of(
                    "one-core",
                    "both JVMs on one core",
                    toSocket("Both JVMs on one core", "OneCoreBenchmark").target(0.7)),
            Suite.of(
                    "4k",
                    "4 KiB echo, all bytes written and read",
                    large("4 KiB", 4 << 10).target(0.9)),
            Suite.of("64k", "the same with 64 KiB", large("64 KiB", 64 << 10).target(0.75)),
            Suite.of(
                    "512k", "the same with 512 KiB", large("512 KiB", 512 << 10).target(0.75)),
            Suite.of(
                    "in-place",
                    "1 MiB each way, of which only the first 64 B are touched",
                    Row.p50(Case.ours("1 MiB in place", echo("head-only", 1 << 20)), FLYWEIGHT, "the same with 64 B")
                            .target(2)),
            Suite.of(
                    "oneway",
                    "a stream of 64 B oneway calls, beside an Aeron IPC stream",
                    STREAM,
                    Row.score(
                            Case.ours("Oneway stream of records, 64 B", "OnewayBenchmark.send:transport=records")
                                    .allocating(),
                            AERON_STREAM,
                            AERON_NAME)),
            Suite.of(
                    "stream",
                    "a Flow.Publisher of 64 B records, beside gRPC's server streaming on a Unix socket",
                    Row.score(
                                    Case.ours("Publisher of records, 64 B", "StreamBenchmark.drain:transport=jbinder")
                                            .allocating(),
                                    Case.peer("gRPC server streaming, 64 B", "StreamBenchmark.drain:transport=grpc")
                                            .allocating(),
                                    "gRPC streaming")
                            .target(5)),
            Suite.of(
                    "gateway",
                    "an echo and a oneway stream through two gateways, beside gRPC with the same TLS",
                    Row.p50(
                                    remote(Case.ours("64 B echo through two gateways", echo("gateway", 64))),
                                    remote(Case.peer("gRPC with TLS", echo("grpc-tls", 64))),
                                    "gRPC, TLS")
                            .target(1.5),
                    Row.score(
                                    remote(Case.ours(
                                            "Oneway stream through two gateways",
                                            "OnewayBenchmark.send:transport=gateway")),
                                    remote(Case.peer(
                                            "gRPC stream with TLS", "OnewayBenchmark.send:transport=grpc-tls")),
                                    "gRPC stream, TLS")
                            .target(1)),
            Suite.of(
                    "callers",
                    "16 callers on two cores, beside Unix sockets with a thread for each",
                    callers().target(3),
                    callers().p99().target(1)),
            Suite.of(
                    "busy-cores",
                    "one caller on two cores, beside two threads that never rest",
                    toSocket("One caller beside two busy threads", "BusyCoresBenchmark"),
                    toSocket("One caller beside two busy threads", "BusyCoresBenchmark")
                            .p99()
                            .target(1)),
            Suite.of(
                    "idle-peers",
                    "one busy peer beside 100 idle ones",
                    Row.p50(
                                    Case.ours("One busy peer, 100 idle", "IdlePeersBenchmark.call:peers=100"),
                                    Case.ours("One busy peer, none idle", "IdlePeersBenchmark.call:peers=0"),
                                    "none idle")
                            .target(1.1)),
            Suite.of(
                    "burst",
                    "16 blocking calls on a cold pool, beside a cached ThreadPoolExecutor",
                    Row.p50(
                                    Case.ours("Burst of 16 on a cold pool", "BurstBenchmark.burst:pool=jbinder")
                                            .allocating()
                                            .withWarmUpFactor(LONG_WARM_UP),
                                    Case.peer("Burst of 16, cached executor", "BurstBenchmark.burst:pool=executor")
                                            .allocating()
                                            .withWarmUpFactor(LONG_WARM_UP),
                                    "cached executor")
                            .target(1.5)),
            Suite.of(
                    "allocator",
                    "the arena's allocator with 100,000 live buffers, and with 100",
                    Row.score(
                                    Case.ours("Allocator, 100,000 buffers", "AllocatorBenchmark.replace:live=100000"),
                                    Case.ours("Allocator, 100 buffers", "AllocatorBenchmark.replace:live=100"),
                                    "100 buffers")
                            .target(2)),
            Suite.of(
                    "lookup",
                    "a service manager's lookups among 10,000 names, and among 10",
                    Row.p50(
                                    Case.ours("Lookup, 10,000 names", "LookupBenchmark.call:names=10000")
                                            .allocating(),
                                    Case.ours("Lookup, 10 names", "LookupBenchmark.call:names=10")
                                            .allocating(),
                                    "10 names")
                            .target(1.5)),
            Suite.withoutPeers(
                    "arguments",
                    "calls with primitives, and with arrays that are allocated",
                    Case.ours("Eight longs in, one out", "CallKindsBenchmark.call:kind=primitives"),
                    Case.ours("64 B echo as long[]", echo("arrays", 64)).allocating()),
            Suite.withoutPeers(
                    "objects",
                    "passing objects, and a nested call",
                    Case.ours("Passing a known object", "CallKindsBenchmark.call:kind=known-object")
                            .allocating(),
                    Case.ours("Passing a new object", "CallKindsBenchmark.call:kind=new-object")
                            .allocating(),
                    Case.ours("A call with a nested call back", "CallKindsBenchmark.call:kind=nested")
                            .allocating()),
            Suite.withoutPeers(
                    "parcel",
                    "writing and reading a parcel",
                    Case.ours("Writing a parcel", "ParcelBenchmark.write"),
                    Case.ours("Reading a parcel", "ParcelBenchmark.read").allocating()),
            Suite.withoutPeers(
                    "lifecycle",
                    "time to the first call, and from kill -9 to the death notice",
                    Case.ours("First call", "FirstCallBenchmark.call").singleShot(),
                    Case.ours("Death notice", "DeathBenchmark.notice").singleShot()),
            Suite.withoutPeers(
                    "idle",
                    "CPU time of an idle process, and memory of an idle channel",
                    Case.ours("Idle server", "IdleBenchmark.rest").singleShot()),
            new Suite(
                    "load",
                    "latency against a fixed rate of calls up to saturation, and the pool's growth",
                    List.of(),
                    List.of(),
                    List.of(
                            new Suite.Curve("jbinder", "JBinder", false),
                            new Suite.Curve("aeron", AERON_NAME, true),
                            new Suite.Curve("socket", SOCKET_NAME, true),
                            new Suite.Curve(LoadMain.POOL, "JBinder's pool", false))));

    private Suites() {}

    public static List<String> names() {
        return ALL.stream().map(Suite::name).toList();
    }

    public static Suite named(List<String> names) {
        return Suite.union(names.stream()
                .map(name -> ALL.stream()
                        .filter(suite -> suite.name().equals(name))
                        .findFirst()
                        .orElseThrow(() -> new IllegalArgumentException(
                                "unknown suite '" + name + "'; there are " + String.join(", ", names()))))
                .toList());
    }

    private static String echo(String transport, int size) {
        return "EchoBenchmark.call:transport=" + transport + ",size=" + size;
    }

    private static Row throughEndpoint(String name, String transport) {
        return Row.p50(Case.ours(name, echo(transport, 64)).allocating(), AERON, AERON_NAME);
    }

    private static Case grpc(String name, String transport) {
        return Case.peer(name, echo(transport, 64)).allocating();
    }

    /** TLS and HTTP/2 give the JIT much to compile, in JVMs other than the one that is watched. */
    private static Case remote(Case plain) {
        return plain.allocating().withWarmUpFactor(LONG_WARM_UP);
    }

    private static Row large(String sizeName, int size) {
        return Row.p50(
                Case.ours(sizeName + " echo", echo("jbinder", size)),
                Case.peer("Aeron IPC, " + sizeName, echo("aeron", size)),
                AERON_NAME);
    }

    private static Row callers() {
        Row row = toSocket("16 callers, two cores", "CallersBenchmark");
        return Row.score(
                row.ours().withWarmUpFactor(LONG_WARM_UP), row.peer().withWarmUpFactor(LONG_WARM_UP), SOCKET_NAME);
    }

    private static Row toSocket(String name, String benchmark) {
        return Row.p50(
                Case.ours(name, benchmark + ".call:transport=jbinder"),
                Case.peer(name + ": Unix socket", benchmark + ".call:transport=socket"),
                SOCKET_NAME);
    }
}
