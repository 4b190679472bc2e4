package io.jbinder.engine.internal.calls.context;

import io.jbinder.engine.Interceptor;
import io.jbinder.engine.internal.calls.thread.Frame;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.platform.internal.jvm.Deadlines;
import io.jbinder.platform.internal.jvm.Log;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One call on its way past a process's interceptors, on either side. One thread begins it, and sees it return. */
public final class Interception implements Interceptor.Call, Frame.Outcome {
    private static final String THREW = "An interceptor threw at the end of a call";

    private final String interfaceName;
    private final String method;
    private final boolean oneway;
    private final Peer peer;
    private final long deadline;
    private final long startNs = System.nanoTime();
    private final Deque<AutoCloseable> scopes = new ArrayDeque<>(2);
    private final Deque<Consumer<@Nullable Throwable>> endings = new ArrayDeque<>(2);
    private Map<String, String> metadata;
    private @Nullable CompletionStage<?> result;
    private boolean open;

    public Interception(
            String interfaceName,
            String method,
            boolean oneway,
            Peer peer,
            long deadline,
            Map<String, String> metadata) {
        this.interfaceName = interfaceName;
        this.method = method;
        this.oneway = oneway;
        this.peer = peer;
        this.deadline = deadline;
        this.metadata = metadata;
    }

    /** Even if this throws, {@link #returned} is due. */
    public void begin(List<Interceptor> interceptors) {
        open = true;
        try {
            for (Interceptor interceptor : interceptors) {
                interceptor.onCall(this);
            }
        } finally {
            open = false;
        }
    }

    @Override
    public void endsWith(CompletionStage<?> future) {
        result = future;
    }

    /** The method has returned, or has thrown this. */
    @SuppressWarnings("FutureReturnValueIgnored") // The stage only reports.
    public void returned(@Nullable Throwable thrown) {
        for (AutoCloseable scope : scopes) {
            try {
                scope.close();
            } catch (Throwable e) {
                Log.warn(THREW, e);
            }
        }
        if (thrown != null || result == null) {
            end(thrown);
        } else {
            result.whenComplete((value, failure) -> end(
                    failure instanceof CompletionException && failure.getCause() != null
                            ? failure.getCause()
                            : failure));
        }
    }

    @Override
    public String interfaceName() {
        return interfaceName;
    }

    @Override
    public String method() {
        return method;
    }

    @Override
    public boolean isOneway() {
        return oneway;
    }

    @Override
    public int peerUid() {
        return peer.uid();
    }

    @Override
    public int peerPid() {
        return peer.pid();
    }

    @Override
    public Optional<Duration> timeLeft() {
        return Deadlines.timeLeft(deadline);
    }

    @Override
    public Duration elapsed() {
        return Duration.ofNanos(System.nanoTime() - startNs);
    }

    @Override
    public Map<String, String> metadata() {
        return metadata;
    }

    @Override
    public void putMetadata(String key, String value) {
        checkOpen();
        metadata = Metadata.with(metadata, key, value);
    }

    @Override
    public void closeOnReturn(AutoCloseable scope) {
        checkOpen();
        scopes.push(Objects.requireNonNull(scope, "scope"));
    }

    @Override
    public void onEnd(Consumer<@Nullable Throwable> action) {
        checkOpen();
        endings.push(Objects.requireNonNull(action, "action"));
    }

    @Override
    public String toString() {
        return interfaceName + "." + method;
    }

    private void end(@Nullable Throwable failure) {
        for (Consumer<@Nullable Throwable> ending : endings) {
            try {
                ending.accept(failure);
            } catch (Throwable e) {
                Log.warn(THREW, e);
            }
        }
    }

    private void checkOpen() {
        if (!open) {
            throw new IllegalStateException("A call can be changed only during Interceptor.onCall");
        }
    }
}
