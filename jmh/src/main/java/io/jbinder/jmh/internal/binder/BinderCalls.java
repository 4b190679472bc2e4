package io.jbinder.jmh.internal.binder;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.Driver;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.jmh.internal.rig.Echo;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.Words;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import java.io.IOException;

/** Sets up the service, and calls it in each of the ways that are measured. */
public final class BinderCalls {
    private BinderCalls() {}

    /** A proxy of the service in a new JVM. */
    public static IEcho remote(Rig rig) throws IOException, RemoteException {
        rig.start(BinderServer.class);
        return IEcho.Stub.asInterface(connect(rig));
    }

    /** A proxy of the service in another process of an embedded driver. */
    public static IEcho embedded(Rig rig, EchoService service, ProcessConfig.Dispatch dispatch) throws RemoteException {
        Driver driver = rig.own(Driver.embedded());
        BinderProcess server = driver.open(ProcessConfig.defaults().withDispatch(dispatch));
        server.becomeContextManager(service);
        server.startThreadPool();
        return IEcho.Stub.asInterface(driver.open().getContextObject());
    }

    /** Connects more processes to the rig's server. Each makes one call, and then none. */
    public static void addIdlePeers(Rig rig, int count) throws IOException, RemoteException {
        for (int i = 0; i < count; i++) {
            IEcho peer = IEcho.Stub.asInterface(connect(rig));
            sum(peer, i);
            // The rig keeps the proxy from the collector.
            rig.own(((BinderProxy) peer.asBinder())::release);
        }
    }

    public static Echo.Endpoint inPlace(IEcho service, int size) {
        return () -> {
            Payload payload = new Payload(size, size);
            return seed -> {
                service.echo(payload.seed(seed));
                Words.require(payload.isAnswered());
            };
        };
    }

    public static Echo.Endpoint headOnly(IEcho service, int size) {
        return () -> {
            Payload payload = new Payload(size, EchoService.HEAD_BYTES);
            return seed -> {
                service.echoHead(payload.seed(seed));
                Words.require(payload.isAnswered());
            };
        };
    }

    public static Echo.Endpoint arrays(IEcho service, int size) {
        return () -> {
            long[] words = new long[size / Long.BYTES];
            return seed -> {
                for (int i = 0; i < words.length; i++) {
                    words[i] = seed + (long) i * Long.BYTES;
                }
                long[] answer = service.echoArray(words);
                long wrongBits = answer.length ^ words.length;
                for (int i = 0; i < answer.length; i++) {
                    wrongBits |= answer[i] ^ ~words[i];
                }
                Words.require(wrongBits == 0);
            };
        };
    }

    public static Echo.Endpoint handWritten(Rig rig, int size) throws IOException, RemoteException {
        rig.start(BinderServer.class, BinderServer.HAND_WRITTEN);
        IBinder remote = connect(rig);
        return () -> HandWritten.caller(remote, size);
    }

    /** One checked call with 64 B of primitive arguments. */
    public static void sum(IEcho service, long seed) throws RemoteException {
        long sum = service.sum(seed, seed + 1, seed + 2, seed + 3, seed + 4, seed + 5, seed + 6, seed + 7);
        Words.require(sum == 8 * seed + 28);
    }

    static IBinder connect(Rig rig) throws IOException, RemoteException {
        return rig.own(Driver.at(rig.folders().files())).open().getContextObject();
    }
}
