package io.jbinder.jmh.internal.binder;

import io.jbinder.engine.Binder;
import io.jbinder.engine.Driver;
import io.jbinder.jmh.internal.rig.Echo;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.Server;
import io.jbinder.jmh.internal.rig.Words;
import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.ServiceManager;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;

/** A service manager that knows a given number of names. All stand for one object, so only the table differs. */
public final class ManagerServer implements Server {
    /** Looks up all the names in a random order. */
    public static Echo lookUps(Rig rig, int count) throws IOException {
        rig.start(ManagerServer.class, count);
        ServiceManager manager =
                ServiceManager.of(rig.own(Driver.at(rig.folders().files())).open());
        String[] names = IntStream.range(0, count).mapToObj(ManagerServer::name).toArray(String[]::new);
        IBinder service = Objects.requireNonNull(manager.checkService(names[0]));
        return seed -> Words.require(service.equals(manager.checkService(names[(int) ((seed >>> 32) % count)])));
    }

    @Override
    public void start(Rig.Folders folders, List<String> arguments) {
        ServiceManager manager = ServiceManager.host(Driver.at(folders.files()).open());
        Binder service = new Binder();
        IntStream.range(0, Integer.parseInt(arguments.get(0))).forEach(i -> manager.addService(name(i), service));
    }

    private static String name(int index) {
        return String.format(Locale.ROOT, "bench.IService/%05d", index);
    }
}
