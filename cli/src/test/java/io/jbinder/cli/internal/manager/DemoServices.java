package io.jbinder.cli.internal.manager;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.ParcelFileDescriptor;
import io.jbinder.parcel.RemoteException;
import io.jbinder.servicemanager.ServiceManager;
import java.io.FileDescriptor;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Semaphore;

/** A JVM with services for the tools to look at. It ends when its input does. */
final class DemoServices {
    static final String ESCAPE = "\033[2J";

    private DemoServices() {}

    public static void main(String[] args) throws IOException {
        BinderProcess process = Driver.at(Path.of(args[0])).open();
        process.startThreadPool();
        ServiceManager names = ServiceManager.of(process);
        names.addService("echo", new Demo("demo.IEcho"));
        names.addService("evil", new Demo("demo." + ESCAPE), false, ServiceManager.DUMP_FLAG_PRIORITY_NORMAL);
        names.addService("nameless", new Demo(null), false, 0);
        names.addService(
                "urgent",
                new Demo("demo.IUrgent"),
                false,
                ServiceManager.DUMP_FLAG_PRIORITY_CRITICAL | ServiceManager.DUMP_FLAG_PROTO);
        System.out.println("serving");
        System.in.readAllBytes();
    }

    private static final class Demo extends Binder {
        Demo(String descriptor) {
            super(descriptor);
        }

        @Override
        protected boolean onTransact(int code, Parcel data, Parcel reply, int flags) throws RemoteException {
            if (code > 4) {
                return super.onTransact(code, data, reply, flags);
            }
            data.enforceInterface(getInterfaceDescriptor());
            switch (code) {
                case 1 -> reply.appendFrom(data, data.dataPosition(), data.dataAvail());
                case 2 -> reply.writeInt(firstByte(data.readFileDescriptor()));
                case 3 -> throw new IllegalStateException("no " + ESCAPE);
                default -> reply.writeStrongBinder(this);
            }
            return true;
        }

        @Override
        protected void dump(FileDescriptor fd, PrintWriter out, String[] args) {
            out.println(getInterfaceDescriptor() + " " + List.of(args));
            out.flush();
            if (List.of(args).contains("throw")) {
                throw new IllegalStateException("cannot dump");
            }
            if (List.of(args).contains("hang")) {
                new Semaphore(0).acquireUninterruptibly();
            }
        }

        private static int firstByte(ParcelFileDescriptor file) {
            try (InputStream in = new ParcelFileDescriptor.AutoCloseInputStream(file)) {
                return in.read();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
