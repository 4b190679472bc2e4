package io.jbinder.engine;

import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.CallingIdentity;
import io.jbinder.engine.internal.calls.thread.Priority;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.IInterface;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.ParcelFileDescriptor;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.SlotReader;
import io.jbinder.parcel.SlotWriter;
import io.jbinder.parcel.internal.codec.WorkSource;
import io.jbinder.platform.internal.jvm.Threads;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An object that other processes can call. Override {@link #onTransact}, or extend a generated stub.
 *
 * <p>Calls arrive on pool threads, several at once, except that oneway calls to one object run singly and in order.
 * A handler has the context class loader of the thread that made this object.
 */
public class Binder implements IBinder {
    private static final int LOWEST_PRIORITY = 19;

    /** The engine gives it to the thread that runs a call. */
    @SuppressWarnings("UnusedVariable")
    private final @Nullable ClassLoader contextLoader = Thread.currentThread().getContextClassLoader();

    private @Nullable IInterface owner;
    private @Nullable String descriptor;
    private volatile @Nullable IBinder extension;
    private volatile int niceFloor = LOWEST_PRIORITY;

    /** Set by the engine when the object first leaves its process. */
    private volatile boolean sent;

    /** The engine's records of this object, one for each process that has sent it. They go when it does. */
    @SuppressWarnings("UnusedVariable")
    private volatile @Nullable Object nodes;

    public Binder() {}

    public Binder(@Nullable String descriptor) {
        this.descriptor = descriptor;
    }

    /** The pid of the process that made the call being served, or this process's. 0 if it has none in our namespace. */
    public static int getCallingPid() {
        return BinderThread.current().identity().pid();
    }

    /** The effective uid of the process that made the call being served, or this process's. */
    public static int getCallingUid() {
        return BinderThread.current().identity().uid();
    }

    /** Like {@link #getCallingUid()}, but throws {@link IllegalStateException} rather than fall back silently. */
    public static int getCallingUidOrThrow() {
        CallingIdentity identity = BinderThread.current().identity();
        if (identity.caller() == null && !identity.isExplicit()) {
            throw new IllegalStateException("This thread serves no call, and has not cleared its calling identity");
        }
        return identity.uid();
    }

    /** The caller's SELinux, AppArmor or Smack label; null if the kernel has none, or the identity is cleared. */
    public static @Nullable String getCallingSid() {
        return BinderThread.current().identity().securityLabel();
    }

    /** Whether this thread is serving a call from another process. */
    public static boolean isDirectlyHandlingTransaction() {
        return BinderThread.current().identity().caller() != null;
    }

    /** Makes this process the caller, and returns a token for {@link #restoreCallingIdentity}. */
    public static long clearCallingIdentity() {
        return BinderThread.current().identity().clear();
    }

    public static void restoreCallingIdentity(long token) {
        BinderThread.current().identity().restore(token);
    }

    /** Names the uid on whose behalf this thread's calls are made, and returns a token. Nobody checks the claim. */
    public static long setCallingWorkSourceUid(int workSource) {
        return WorkSource.set(workSource);
    }

    /** The work source that the caller named, or -1. */
    public static int getCallingWorkSourceUid() {
        return WorkSource.uid();
    }

    public static long clearCallingWorkSource() {
        return WorkSource.set(-1);
    }

    public static void restoreCallingWorkSource(long token) {
        WorkSource.restore(token);
    }

    /** Makes {@link #queryLocalInterface} return {@code owner} for this descriptor. */
    public void attachInterface(@Nullable IInterface owner, @Nullable String descriptor) {
        this.owner = owner;
        this.descriptor = descriptor;
    }

    @Override
    public @Nullable String getInterfaceDescriptor() {
        return descriptor;
    }

    @Override
    public @Nullable IInterface queryLocalInterface(String descriptor) {
        return descriptor.equals(this.descriptor) ? owner : null;
    }

    @Override
    public boolean pingBinder() {
        return true;
    }

    @Override
    public boolean isBinderAlive() {
        return true;
    }

    /** Does nothing: a local object dies only with whoever would hear of it. */
    @Override
    public void linkToDeath(DeathRecipient recipient, int flags) {}

    @Override
    public boolean unlinkToDeath(DeathRecipient recipient, int flags) {
        return true;
    }

    @Override
    public final @Nullable IBinder getExtension() {
        return extension;
    }

    /**
     * Attaches an object that holders of this one can fetch.
     *
     * @throws IllegalStateException once this object has been sent
     */
    public final void setExtension(@Nullable IBinder extension) {
        checkNotSent("extension");
        this.extension = extension;
    }

    /** The priority floor: handlers run at this nice value or a lower one. */
    public final int getMinSchedulerPriority() {
        return niceFloor;
    }

    /**
     * Sets the priority floor, from -20 to 19. At the default of 19, a caller in the background slows its handler.
     *
     * @throws IllegalStateException once this object has been sent
     */
    public final void setMinSchedulerPriority(int nice) {
        checkNotSent("priority floor");
        niceFloor = Priority.checkRange(nice);
    }

    /** Calls this object on the calling thread, even when oneway. */
    @Override
    public final boolean transact(int code, Parcel data, @Nullable Parcel reply, int flags) throws RemoteException {
        data.setDataPosition(0);
        boolean handled = onTransact(code, data, reply, flags);
        if (reply != null) {
            reply.setDataPosition(0);
        }
        return handled;
    }

    /**
     * Serves one call, and returns false for a code that it does not know. Pass those on to this method, which answers
     * the interface query and dumps. Both parcels are valid only until the method returns.
     *
     * @param reply null only if a local caller gave none
     */
    protected boolean onTransact(int code, Parcel data, @Nullable Parcel reply, int flags) throws RemoteException {
        if (code == INTERFACE_TRANSACTION) {
            if (reply != null) {
                reply.writeString(getInterfaceDescriptor());
            }
            return true;
        }
        if (code == DUMP_TRANSACTION) {
            serveDump(data);
            if (reply != null) {
                reply.writeNoException();
            }
            return true;
        }
        return false;
    }

    /**
     * Serves a small call where it lies, as {@link #onTransact} would, or returns false without reading it. Generated
     * stubs implement this, and other code has no use for it. It is not called once a subclass overrides
     * {@code onTransact}, which then sees every call.
     *
     * @param descriptor the interface that the caller means, in place of a token
     */
    protected boolean onSlotTransact(String descriptor, int code, SlotReader data, SlotWriter reply)
            throws RemoteException {
        return false;
    }

    /** Prints this object's state. An exception is printed into the output. */
    protected void dump(FileDescriptor fd, PrintWriter out, String @Nullable [] args) {}

    @Override
    public void dump(FileDescriptor fd, String @Nullable [] args) {
        // Flushed but not closed: the descriptor is the caller's.
        PrintWriter out = new PrintWriter(new FileOutputStream(fd), false, StandardCharsets.UTF_8);
        try {
            dump(fd, out, args);
        } catch (RuntimeException e) {
            out.println();
            out.println("Exception occurred while dumping:");
            e.printStackTrace(out);
        } finally {
            out.flush();
        }
    }

    @Override
    public void dumpAsync(FileDescriptor fd, String @Nullable [] args) {
        ParcelFileDescriptor copy;
        try {
            copy = ParcelFileDescriptor.dup(fd);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Threads.startDaemon("binder:dump", () -> dumpAndClose(copy, () -> args));
    }

    private void serveDump(Parcel data) {
        ParcelFileDescriptor target = data.readFileDescriptor();
        if (target != null) {
            dumpAndClose(target, data::createStringArray);
        }
    }

    /** The arguments are fetched here, so that the target is closed even if they are malformed. */
    private void dumpAndClose(ParcelFileDescriptor target, Supplier<String @Nullable []> args) {
        try (target) {
            dump(target.getFileDescriptor(), args.get());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void checkNotSent(String setting) {
        if (sent) {
            throw new IllegalStateException("Set the " + setting + " before the object is first sent");
        }
    }
}
