package io.jbinder.aidl.bundles;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.aidl.support.Jvm;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.parcel.Bundle;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.ParcelFileDescriptor;
import io.jbinder.parcel.PersistableBundle;
import io.jbinder.parcel.RemoteException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(value = OS.LINUX, disabledReason = "descriptors need Linux")
class BundleCallsTest {
    @Test
    void embedded() throws Exception {
        try (Driver driver = Driver.embedded()) {
            SettingsServer.serveIn(driver.open());
            useFrom(driver.open());
        }
    }

    @Test
    void betweenJvms(@TempDir Path directory) throws Exception {
        try (Jvm server = new Jvm(directory, SettingsServer.class, directory.toString());
                Driver driver = Driver.at(directory)) {
            server.awaitLine("serving");
            useFrom(driver.open());
        }
    }

    private static void useFrom(BinderProcess client) throws RemoteException, IOException {
        ISettings settings =
                ISettings.Stub.asInterface(client.getContextObject().getExtension());
        directionsListsAndFields(settings);
        bindersAndDescriptors(settings);
    }

    private static void directionsListsAndFields(ISettings settings) throws RemoteException {
        Bundle fresh = text("stale");
        PersistableBundle counted = new PersistableBundle();
        counted.putInt("count", 4);
        settings.fill(fresh, counted);
        assertThat(fresh).hasToString("Bundle[{found=0}]");
        assertThat(counted).hasToString("PersistableBundle[{count=5}]");

        ISettings.Profile profile = new ISettings.Profile();
        profile.extras = text("extra");
        profile.stored = counted;
        assertThat(settings.split(new Bundle[] {text("a"), null}, profile))
                .hasToString("[Bundle[{text=a}], null, Bundle[{text=extra}], Bundle[{count=5}]]");
        assertThat(settings.echo(null)).isNull();
        assertThat(settings.echo(text("x".repeat(100_000))).getString("text")).hasSize(100_000);
    }

    private static void bindersAndDescriptors(ISettings settings) throws RemoteException, IOException {
        IBinder source = SettingsServer_SourceStub.asBinder(question -> text(question.getString("name") + " is on"));
        Bundle ends = new Bundle();
        ends.putBinder("source", source);
        Bundle wrapped = new Bundle();
        wrapped.putParcelableArrayList("list", new ArrayList<>(List.of(ends)));
        assertThat(settings.echo(wrapped)
                        .getParcelableArrayList("list", Bundle.class)
                        .get(0)
                        .getBinder("source"))
                .isSameAs(source);

        ParcelFileDescriptor[] pipe = ParcelFileDescriptor.createPipe();
        try (InputStream in = new ParcelFileDescriptor.AutoCloseInputStream(pipe[0])) {
            try (ParcelFileDescriptor writeEnd = pipe[1]) {
                ends.putParcelable("pipe", writeEnd);
                settings.copy(ends);
            }
            assertThat(in).hasContent("lamp is on");
        }
    }

    private static Bundle text(String text) {
        Bundle bundle = new Bundle();
        bundle.putString("text", text);
        return bundle;
    }
}
