package io.jbinder.jmh.internal.benchmark;

import io.jbinder.engine.Binder;
import io.jbinder.jmh.internal.binder.BinderCalls;
import io.jbinder.jmh.internal.binder.ICallback;
import io.jbinder.jmh.internal.binder.IEcho;
import io.jbinder.jmh.internal.rig.Words;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.BenchmarkParams;

/** Calls between two JVMs that carry something other than bytes. */
@SuppressWarnings("NullAway.Init")
public class CallKindsBenchmark extends Metered {
    @Param({"primitives", "known-object", "new-object", "nested"})
    public String kind;

    private TimedEcho echo;

    @Setup
    public void connect(BenchmarkParams benchmark) throws Exception {
        IEcho service = BinderCalls.remote(rig);
        ICallback.Stub callback = new ICallback.Stub() {
            @Override
            public long invert(long word) {
                return ~word;
            }
        };
        service.accept(callback);
        echo = timed(
                switch (kind) {
                    case "primitives" -> seed -> BinderCalls.sum(service, seed);
                    case "known-object" -> seed -> Words.require(service.accept(callback));
                    case "new-object" -> seed -> Words.require(!service.accept(new Binder()));
                    case "nested" -> seed -> Words.require(service.callBack(callback, seed) == ~seed);
                    default -> throw new IllegalArgumentException("Unknown kind of call: " + kind);
                });
        settle(benchmark, this::call);
    }

    @Benchmark
    public void call() throws Exception {
        echo.call();
    }
}
