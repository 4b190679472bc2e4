package io.jbinder.tests.guest;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.tests.harness.Teller;
import io.jbinder.tests.harness.TellerStub;
import io.jbinder.tests.harness.Tellers;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;

/** What a program does with the library, from its first use to its last close. It needs no other library. */
public final class Stay {
    private Stay() {}

    /** Calls a service in each driver, and returns what managed the arenas. */
    public static ProcessSnapshot.Arenas inBothDrivers(Path directory) throws Exception {
        in(Driver.embedded());
        return in(Driver.at(directory));
    }

    /** Closes the driver. */
    public static ProcessSnapshot.Arenas in(Driver driver) throws Exception {
        try (driver) {
            BinderProcess server = driver.open();
            ProcessSnapshot.Arenas arenas = server.snapshot().arenas();
            ServiceManager.host(server).addService("teller", Tellers.serve((what, number) -> number + 1));
            server.startThreadPool();
            BinderProcess client = driver.open();
            client.startThreadPool();
            IBinder service = ServiceManager.of(client).waitForService("teller");
            service.linkToDeath(() -> {}, 0);
            Teller teller = TellerStub.asInterface(service);
            byte[] large = new byte[100_000];
            new Random(1).nextBytes(large);
            teller.tell(0, 1);
            if (teller.ask(0, 41) != 42
                    || !Arrays.equals(teller.echo(new Teller.Slip(1, "", large)).bytes(), large)) {
                throw new AssertionError("A wrong answer");
            }
            ProcessSnapshot inside = server.snapshot();
            if (!new HashSet<>(List.of(inside)).contains(inside)
                    || !inside.toString().contains("Threads[")) {
                throw new AssertionError("A wrong snapshot");
            }
            return arenas;
        }
    }

    public static void main(String[] args) throws Exception {
        System.out.println(inBothDrivers(Path.of(args[0])));
    }
}
