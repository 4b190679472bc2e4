package io.jbinder.engine;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The settings of a process. Immutable, and checked when made: a bad value is an {@link IllegalArgumentException}.
 *
 * <p>Start from {@link #defaults()}. Each accessor names the system property that gives its default.
 */
public final class ProcessConfig {
    /** How a thread waits for a call or a reply. */
    public enum WaitMode {
        /** Spin for about the cost of a wake-up, yield when the cores are crowded, then sleep. */
        ADAPTIVE,
        /** Never sleep. Each waiting caller and one pool thread use a whole core. */
        SPIN,
        /** Sleep at once. */
        BLOCK
    }

    /** Which thread runs a two-way call to this process. */
    public enum Dispatch {
        /** A thread of this process's pool. */
        POOL,
        /** The caller's, on the embedded driver. Other drivers use the pool. */
        DIRECT
    }

    /** What happens when this process makes a two-way call. */
    public enum CallRestriction {
        NONE,
        /** The call is logged with its stack, and made. */
        ERROR_IF_NOT_ONEWAY,
        /** The call throws {@link IllegalStateException}. */
        FATAL_IF_NOT_ONEWAY
    }

    private final Settings settings;

    private ProcessConfig(Settings settings) {
        settings.check();
        this.settings = settings;
    }

    /** The built-in settings, with any that system properties replace. */
    public static ProcessConfig defaults() {
        return new ProcessConfig(Settings.from(System.getProperties()));
    }

    /** {@code jbinder.wait}: {@code adaptive}. */
    public WaitMode waitMode() {
        return settings.waitMode;
    }

    public ProcessConfig withWaitMode(WaitMode mode) {
        return with(next -> next.waitMode = Objects.requireNonNull(mode, "mode"));
    }

    /** {@code jbinder.dispatch}: {@code pool}. */
    public Dispatch dispatch() {
        return settings.dispatch;
    }

    public ProcessConfig withDispatch(Dispatch dispatch) {
        return with(next -> next.dispatch = Objects.requireNonNull(dispatch, "dispatch"));
    }

    /** {@code jbinder.callRestriction}: {@code none}. */
    public CallRestriction callRestriction() {
        return settings.callRestriction;
    }

    public ProcessConfig withCallRestriction(CallRestriction restriction) {
        return with(next -> next.callRestriction = Objects.requireNonNull(restriction, "restriction"));
    }

    /**
     * {@code jbinder.regionSize}: {@code 4m}. The bytes of calls, and again of replies, that each peer may have on
     * their way to this process, and so the largest that it can receive. A multiple of 8, from 64 KiB to 1 GiB.
     * Oneway calls may hold half.
     */
    public int regionSize() {
        return settings.regionSize;
    }

    public ProcessConfig withRegionSize(int bytes) {
        return with(next -> next.regionSize = bytes);
    }

    /** {@code jbinder.maxThreads}: 15. How many threads the pool may start beyond its first. */
    public int maxThreads() {
        return settings.maxThreads;
    }

    public ProcessConfig withMaxThreads(int threads) {
        return with(next -> next.maxThreads = threads);
    }

    /** {@code jbinder.callTimeoutMs}: 0, for none. How long a call may take when it has no {@link Deadline}. */
    public Duration callTimeout() {
        return settings.callTimeout;
    }

    public ProcessConfig withCallTimeout(Duration timeout) {
        return with(next -> next.callTimeout = Objects.requireNonNull(timeout, "timeout"));
    }

    /**
     * {@code jbinder.copyOnReceive}: {@code false}. Whether large payloads are copied before they are read, so that
     * their sender cannot change them between two reads. Small parcels always are, and generated code
     * reads each value once.
     */
    public boolean copyOnReceive() {
        return settings.copyOnReceive;
    }

    public ProcessConfig withCopyOnReceive(boolean copy) {
        return with(next -> next.copyOnReceive = copy);
    }

    /**
     * {@code jbinder.maxReferencesPerPeer}: 250,000. How many objects this process holds at once because one peer sent
     * them. Calls that bring more fail.
     */
    public int maxReferencesPerPeer() {
        return settings.maxReferencesPerPeer;
    }

    public ProcessConfig withMaxReferencesPerPeer(int references) {
        return with(next -> next.maxReferencesPerPeer = references);
    }

    /**
     * {@code jbinder.maxPeersPerUid}: 2,048. How many processes of one user may be connected to this one, whichever
     * dialled. A dead one counts until its queued calls have run and its parcels are recycled.
     */
    public int maxPeersPerUid() {
        return settings.maxPeersPerUid;
    }

    public ProcessConfig withMaxPeersPerUid(int peers) {
        return with(next -> next.maxPeersPerUid = peers);
    }

    /** What sees each call that this process makes, in this order. There are none by default. */
    public List<Interceptor> outgoingInterceptors() {
        return settings.outgoingInterceptors;
    }

    /** Adds one after the others. */
    public ProcessConfig withOutgoingInterceptor(Interceptor interceptor) {
        return with(next -> next.outgoingInterceptors = plus(next.outgoingInterceptors, interceptor));
    }

    /** What sees each call that this process serves, in this order. There are none by default. */
    public List<Interceptor> incomingInterceptors() {
        return settings.incomingInterceptors;
    }

    /** Adds one after the others. */
    public ProcessConfig withIncomingInterceptor(Interceptor interceptor) {
        return with(next -> next.incomingInterceptors = plus(next.incomingInterceptors, interceptor));
    }

    /** The uid that the other processes of an embedded world see in place of the real one. Other drivers refuse it. */
    public OptionalInt testUid() {
        return settings.testUid;
    }

    public ProcessConfig withTestUid(int uid) {
        return with(next -> next.testUid = OptionalInt.of(uid));
    }

    @Override
    public String toString() {
        return settings.toString();
    }

    private static List<Interceptor> plus(List<Interceptor> earlier, Interceptor interceptor) {
        return Stream.concat(earlier.stream(), Stream.of(Objects.requireNonNull(interceptor, "interceptor")))
                .toList();
    }

    private ProcessConfig with(Consumer<Settings> change) {
        Settings next = settings.copy();
        change.accept(next);
        return new ProcessConfig(next);
    }
}
