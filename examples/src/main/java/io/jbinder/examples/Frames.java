package io.jbinder.examples;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.ParcelFileDescriptor;
import io.jbinder.parcel.ParcelView;
import io.jbinder.parcel.RemoteException;
import io.jbinder.servicemanager.ServiceManager;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Video frames that are written where the receiver reads them, through a hand-written call. */
public class Frames {
    private static final String DESCRIPTOR = "demo.IScreen";
    private static final int SHOW = IBinder.FIRST_CALL_TRANSACTION;
    private static final int SHOW_SHARED = SHOW + 1;
    private static final int FRAME_BYTES = 1920 * 1080 * 4;

    /** Answers with the last pixel of each frame. */
    static final class Screen extends Binder {
        @Override
        protected boolean onTransact(int code, Parcel data, @Nullable Parcel reply, int flags) throws RemoteException {
            if (reply == null || (code != SHOW && code != SHOW_SHARED)) {
                return super.onTransact(code, data, reply, flags);
            }
            data.enforceInterface(DESCRIPTOR);
            int pixel = code == SHOW ? lastPixel(data) : lastSharedPixel(data);
            reply.writeNoException();
            reply.writeInt(pixel);
            return true;
        }

        private static int lastPixel(Parcel data) {
            ParcelView frame = Objects.requireNonNull(data.readView());
            return frame.getInt(frame.length() - Integer.BYTES);
        }

        private static int lastSharedPixel(Parcel data) {
            try (ParcelFileDescriptor memory = Objects.requireNonNull(data.readFileDescriptor())) {
                return memory.map(FileChannel.MapMode.READ_ONLY).getInt(FRAME_BYTES - Integer.BYTES);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    public static void main(String[] args) throws Exception {
        try (Driver driver = Driver.embedded()) {
            BinderProcess server = driver.open(ProcessConfig.defaults().withRegionSize(32 << 20));
            ServiceManager.host(server).addService("screen", new Screen());
            server.startThreadPool();

            IBinder screen =
                    Objects.requireNonNull(ServiceManager.of(driver.open()).waitForService("screen"));
            ParcelView frame = new ParcelView();
            for (int shade = 1; shade <= 3; shade++) {
                System.out.printf("%08x%n", show(screen, frame, (byte) shade));
            }
            System.out.printf("%08x%n", showShared(screen));
        }
    }

    private static int show(IBinder screen, ParcelView frame, byte shade) throws RemoteException {
        try (Parcel data = Parcel.obtain(screen);
                Parcel reply = Parcel.obtain()) {
            data.writeInterfaceToken(DESCRIPTOR);
            data.reserveView(FRAME_BYTES, frame); // In the screen's own region.
            frame.fill(0, FRAME_BYTES, shade);
            screen.transact(SHOW, data, reply, 0);
            reply.readException();
            return reply.readInt();
        }
    }

    /** For memory that both sides keep across calls. This part needs Linux. */
    private static int showShared(IBinder screen) throws IOException, RemoteException {
        try (Parcel data = Parcel.obtain();
                Parcel reply = Parcel.obtain()) {
            data.writeInterfaceToken(DESCRIPTOR);
            try (ParcelFileDescriptor memory = ParcelFileDescriptor.createSharedMemory("frame", FRAME_BYTES)) {
                MappedByteBuffer frame = memory.map(FileChannel.MapMode.READ_WRITE);
                frame.putInt(FRAME_BYTES - Integer.BYTES, 0xffcc00ff);
                data.writeFileDescriptor(memory.getFileDescriptor()); // The receiver maps it the same way.
            }
            screen.transact(SHOW_SHARED, data, reply, 0);
            reply.readException();
            return reply.readInt();
        }
    }
}
