package io.jbinder.tests.harness;

import io.jbinder.engine.Binder;
import io.jbinder.engine.Deadline;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.Callable;
import org.agrona.LangUtil;

/** Short forms of a call and of a service. */
public final class Calls {
    public interface Writer {
        void write(Parcel data) throws Exception;
    }

    public interface Reader<T> {
        T read(Parcel reply) throws Exception;
    }

    public interface Handler {
        void handle(int code, Parcel data, Parcel reply) throws Exception;
    }

    private Calls() {}

    public static <T> T call(IBinder target, int code, int flags, Writer writer, Reader<T> reader) throws Exception {
        try (Parcel data = Parcel.obtain(target);
                Parcel reply = Parcel.obtain()) {
            writer.write(data);
            if (!target.transact(code, data, reply, flags)) {
                throw new AssertionError("Unknown code " + code);
            }
            return reader.read(reply);
        }
    }

    public static <T> T call(IBinder target, int code, Writer writer, Reader<T> reader) throws Exception {
        return call(target, code, 0, writer, reader);
    }

    public static void call(IBinder target, int code, Writer writer) throws Exception {
        call(target, code, writer, reply -> null);
    }

    public static void call(IBinder target, int code) throws Exception {
        call(target, code, data -> {});
    }

    public static int askInt(IBinder target, int code) throws Exception {
        return call(target, code, data -> {}, Parcel::readInt);
    }

    public static IBinder askBinder(IBinder target, int code) throws Exception {
        return call(target, code, data -> {}, Parcel::readStrongBinder);
    }

    public static void oneway(IBinder target, int code, Writer writer) throws Exception {
        call(target, code, IBinder.FLAG_ONEWAY, writer, reply -> null);
    }

    public static void oneway(IBinder target, int code) throws Exception {
        oneway(target, code, data -> {});
    }

    public static <T> T within(Duration timeout, Callable<T> calls) throws Exception {
        Deadline deadline = Deadline.after(timeout);
        try (deadline) {
            return calls.call();
        }
    }

    /** A service for all users' codes. What the handler throws reaches the engine as it is. */
    public static Binder binderOf(Handler handler) {
        return new Binder("test.IService") {
            @Override
            protected boolean onTransact(int code, Parcel data, Parcel reply, int flags) throws RemoteException {
                if (code > LAST_CALL_TRANSACTION) {
                    return super.onTransact(code, data, reply, flags);
                }
                try {
                    handler.handle(code, data, reply);
                } catch (Exception e) {
                    LangUtil.rethrowUnchecked(e);
                }
                return true;
            }
        };
    }

    /** Replies with all that it is sent, objects included. */
    public static Binder echo() {
        return binderOf((code, data, reply) -> reply.appendFrom(data, 0, data.dataSize()));
    }

    public static byte[] bytes(int size) {
        byte[] bytes = new byte[size];
        new Random(size).nextBytes(bytes);
        return bytes;
    }

    public static byte[] echoed(IBinder echo, byte[] bytes) throws Exception {
        return call(echo, 1, data -> data.writeByteArray(bytes), Parcel::createByteArray);
    }
}
