package io.jbinder.aidl.classic;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.ParcelFileDescriptor;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.ServiceSpecificException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Runs on whichever stub comes first on the class path, Android's or ours. */
@SuppressWarnings({"rawtypes", "unchecked"})
public final class ClassicServer extends IClassic.Stub {
    public static void main(String[] args) throws IOException {
        try (Driver driver = Driver.at(Path.of(args[0]))) {
            BinderProcess process = driver.open();
            // Handle 0 takes no file descriptors, so the service stands behind it.
            Binder root = new Binder();
            root.setExtension(new ClassicServer());
            process.becomeContextManager(root);
            process.startThreadPool();
            System.out.println("serving from " + origin());
            System.in.read();
        }
    }

    static String origin() {
        return IClassic.Stub.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .getPath();
    }

    @Override
    public String show(boolean z, byte b, char c, int i, long j, float f, double d, String s, CharSequence text) {
        return Arrays.asList(z, b, c, i, j, f, d, s, text).toString();
    }

    @Override
    public long[] arrays(boolean[] z, char[] c, byte[] b, int[] i, String[] s, double[] d) {
        b[0]++;
        Arrays.setAll(i, n -> n * n);
        s[0] = Arrays.toString(z) + new String(c);
        d[1] = -d[0];
        return new long[] {Long.MIN_VALUE, s.length};
    }

    @Override
    public Item items(Item given, Item made, Item changed, Item none) {
        made.label = "made " + made.count + " " + none;
        changed.count += given.count;
        return given;
    }

    @Override
    public List<Item> lists(Item[] given, List<String> labels, List<String> copied, List<Item> more) {
        copied.addAll(labels);
        more.add(given[0]);
        return new ArrayList<>(Arrays.asList(given));
    }

    @Override
    public Map untyped(List values, Map map) {
        map.put("values", values);
        return map;
    }

    @Override
    public IBinder binders(IBinder one, List<IBinder> many, IListener listener) {
        return one == many.get(0) && many.get(1) == this ? listener.asBinder() : null;
    }

    @Override
    public void tell(IListener listener, String news) throws RemoteException {
        listener.hear(news + "!");
    }

    @Override
    public void write(ParcelFileDescriptor pipe, byte value) {
        try (OutputStream out = new ParcelFileDescriptor.AutoCloseOutputStream(pipe)) {
            out.write(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void fail(int errorCode) {
        throw new ServiceSpecificException(errorCode, "as asked");
    }

    @Override
    public int getInterfaceVersion() {
        return VERSION;
    }
}
