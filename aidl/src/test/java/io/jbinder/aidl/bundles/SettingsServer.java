package io.jbinder.aidl.bundles;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.parcel.Bundle;
import io.jbinder.parcel.ParcelFileDescriptor;
import io.jbinder.parcel.PersistableBundle;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

public final class SettingsServer extends ISettings.Stub {
    @BinderInterface
    interface Source {
        Bundle answer(PersistableBundle question);
    }

    public static void main(String[] args) throws IOException {
        try (Driver driver = Driver.at(Path.of(args[0]))) {
            serveIn(driver.open());
            System.out.println("serving");
            System.in.read();
        }
    }

    /** Handle 0 takes no file descriptors, so the service stands behind it. */
    static void serveIn(BinderProcess process) {
        Binder root = new Binder();
        root.setExtension(new SettingsServer());
        process.becomeContextManager(root);
        process.startThreadPool();
    }

    @Override
    public Bundle echo(Bundle bundle) {
        return bundle;
    }

    @Override
    public void fill(Bundle fresh, PersistableBundle counted) {
        fresh.putInt("found", fresh.size());
        counted.putInt("count", counted.getInt("count") + 1);
    }

    @Override
    public List<Bundle> split(Bundle[] bundles, ISettings.Profile profile) {
        List<Bundle> all = new ArrayList<>(Arrays.asList(bundles));
        all.add(profile.extras);
        all.add(new Bundle(profile.stored));
        return all;
    }

    @Override
    public void copy(Bundle ends) {
        PersistableBundle question = new PersistableBundle();
        question.putString("name", "lamp");
        Bundle answer =
                SettingsServer_SourceStub.asInterface(ends.getBinder("source")).answer(question);
        try (OutputStream out = new ParcelFileDescriptor.AutoCloseOutputStream(
                ends.getParcelable("pipe", ParcelFileDescriptor.class))) {
            out.write(answer.getString("text").getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
