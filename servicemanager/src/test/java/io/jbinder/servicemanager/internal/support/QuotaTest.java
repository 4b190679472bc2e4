package io.jbinder.servicemanager.internal.support;

import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.engine.internal.seam.ProcessSeam;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class QuotaTest {
    @AutoClose
    private final Driver driver = Driver.embedded();

    private final Quota quota = new Quota("hats", 2);
    private final List<Caller> callers = new CopyOnWriteArrayList<>();

    @BeforeEach
    void meetFiveProcessesOfOneUser() throws RemoteException {
        BinderProcess server = driver.open();
        server.becomeContextManager(new Binder() {
            @Override
            protected boolean onTransact(int code, Parcel data, Parcel reply, int flags) {
                return callers.add(Caller.of(ProcessSeam.of(server)));
            }
        });
        server.startThreadPool();
        for (int i = 0; i < 5; i++) {
            try (Parcel data = Parcel.obtain()) {
                driver.open().getContextObject().transact(1, data, null, 0);
            }
        }
    }

    @Test
    void aUserHasFourTimesWhatAProcessHas() {
        for (Caller caller : callers.subList(0, 4)) {
            quota.take(caller);
            quota.take(caller);
            assertRefused(caller, "One process may have at most 2 hats");
        }
        Caller fifth = callers.get(4);
        assertRefused(fifth, "One user may have at most 8 hats");

        quota.giveBack(callers.get(0));
        quota.take(fifth);
        assertRefused(callers.get(0), "One user may have at most 8 hats");
    }

    private void assertRefused(Caller caller, String cause) {
        assertThatIllegalStateException().isThrownBy(() -> quota.take(caller)).withMessage(cause);
    }
}
