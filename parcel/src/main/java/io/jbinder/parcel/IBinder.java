package io.jbinder.parcel;

import java.io.FileDescriptor;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * An object that can be called, passed in a {@link Parcel} and watched, in this process or in another.
 *
 * <p>Implement it by extending {@code io.jbinder.engine.Binder}. Any thread may call any method.
 */
public interface IBinder {
    /** The lowest code of a user's method. */
    int FIRST_CALL_TRANSACTION = 0x00000001;

    /** The highest code of a user's method. */
    int LAST_CALL_TRANSACTION = 0x00ffffff;

    /** The code behind {@link #pingBinder()}. */
    int PING_TRANSACTION = 0x5f504e47;

    /** The code behind {@link #dump}. */
    int DUMP_TRANSACTION = 0x5f444d50;

    /** The code that Android reserves for shell commands. */
    int SHELL_COMMAND_TRANSACTION = 0x5f434d44;

    /** The code behind {@link #getInterfaceDescriptor()}. */
    int INTERFACE_TRANSACTION = 0x5f4e5446;

    /** The code behind {@link #getExtension()}. */
    int EXTENSION_TRANSACTION = 0x5f455854;

    /** The code that asks for the pid of the object's process, as one int. */
    int DEBUG_PID_TRANSACTION = 0x5f504944;

    /** The call returns once it is queued, and has no reply. Such calls to one object run singly and in order. */
    int FLAG_ONEWAY = 0x01;

    /** The memory of the request and of the reply is zeroed after use. */
    int FLAG_CLEAR_BUF = 0x20;

    /** Hears that the process of a linked object is gone. */
    @FunctionalInterface
    interface DeathRecipient {
        /** Called once for each link, on a thread of the pool, or on a spare one while all of those are busy. */
        void binderDied();

        /** The same notice, for a recipient that watches several objects. */
        default void binderDied(IBinder who) {
            binderDied();
        }
    }

    /** The name of the interface that the object implements, if it has one. */
    @Nullable
    String getInterfaceDescriptor() throws RemoteException;

    /** Asks the object's process whether it is still there, which waits for no pool. Any failure gives false. */
    boolean pingBinder();

    /** False once the object is known to be dead. Makes no call. */
    boolean isBinderAlive();

    /** The implementation itself if it lives in this process and has this descriptor; otherwise null. */
    @Nullable
    IInterface queryLocalInterface(String descriptor);

    /** Has the object print its state to the descriptor, and waits until it has. */
    void dump(FileDescriptor fd, String @Nullable [] args) throws RemoteException;

    /** As {@link #dump}, without waiting. */
    void dumpAsync(FileDescriptor fd, String @Nullable [] args) throws RemoteException;

    /** The further object that the owner attached to this one, or null. */
    default @Nullable IBinder getExtension() throws RemoteException {
        return null;
    }

    /**
     * Calls the object.
     *
     * @param code which method
     * @param data the arguments; they stay the caller's, who may send them again
     * @param reply receives the result, rewound; null if the result is of no interest
     * @param flags 0, or any of {@link #FLAG_ONEWAY} and {@link #FLAG_CLEAR_BUF}
     * @return false if the object does not know the code
     * @throws DeadObjectException if the object's process is gone
     * @throws TransactionTooLargeException if the request or the reply can never fit its receiver's region
     */
    boolean transact(int code, Parcel data, @Nullable Parcel reply, int flags) throws RemoteException;

    /**
     * Asks for a notice when the object's process dies. Does nothing on a local object.
     *
     * @param flags unused; pass 0
     * @throws DeadObjectException if this proxy has had its notice already
     */
    void linkToDeath(DeathRecipient recipient, int flags) throws RemoteException;

    /**
     * Takes back one {@link #linkToDeath link}.
     *
     * @param flags unused; pass 0
     * @throws NoSuchElementException if the object lives and the recipient is not linked to it
     */
    boolean unlinkToDeath(DeathRecipient recipient, int flags);
}
