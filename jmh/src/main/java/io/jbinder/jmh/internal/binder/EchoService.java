package io.jbinder.jmh.internal.binder;

import io.jbinder.engine.BinderProxy;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.infra.Blackhole;

/** The service behind the generated stub. */
public class EchoService extends IEcho.Stub {
    static final int HEAD_BYTES = 64;

    /** A real slowdown on demand, in JMH's tokens of CPU time, to find out whether a comparison catches it. */
    static final int EXTRA_WORK = Integer.getInteger("jbinder.bench.extraWork", 0);

    private final Desk desk = new DeskService();
    /** Only one thread sends objects. */
    private @Nullable IBinder lastObject;

    @Override
    public void echo(Payload payload) {
        if (EXTRA_WORK > 0) {
            Blackhole.consumeCPU(EXTRA_WORK);
        }
        payload.answerFirst(payload.receivedSize());
    }

    @Override
    public void echoHead(Payload payload) {
        payload.answerFirst(HEAD_BYTES);
    }

    @Override
    public long[] echoArray(long[] words) {
        for (int i = 0; i < words.length; i++) {
            words[i] = ~words[i];
        }
        return words;
    }

    @Override
    public long sum(long a, long b, long c, long d, long e, long f, long g, long h) {
        return a + b + c + d + e + f + g + h;
    }

    @Override
    public IBinder desk() {
        return DeskStub.asBinder(desk);
    }

    @Override
    public boolean accept(IBinder object) {
        boolean known = object.equals(lastObject);
        // Left to the collector, new proxies can reach the limit on references before it runs.
        if (!known && lastObject instanceof BinderProxy earlier) {
            earlier.release();
        }
        lastObject = object;
        return known;
    }

    @Override
    public long callBack(ICallback callback, long word) throws RemoteException {
        return callback.invert(word);
    }

    @Override
    public void block(long nanos) {
        LockSupport.parkNanos(nanos);
    }
}
