package io.jbinder.platform.internal.os;

import com.kenai.jffi.CallContext;
import com.kenai.jffi.CallingConvention;
import com.kenai.jffi.Invoker;
import com.kenai.jffi.LastError;
import com.kenai.jffi.Library;
import com.kenai.jffi.NativeMethod;
import com.kenai.jffi.NativeMethods;
import com.kenai.jffi.Type;
import java.io.FileDescriptor;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Native calls through jffi. It works only in a {@link JffiLoader}, and sees only what is public in this package. */
public final class JffiCalls implements NativeCalls {
    private final Invoker invoker;
    private final LastError lastError;
    private final Library library;
    private final CallContext sixWords;
    private boolean descriptorsBound;

    /** Loads jffi's native stub from the file. */
    public JffiCalls(String stub) throws ReflectiveOperationException {
        System.load(stub);
        // Left to itself, jffi would unpack a stub of its own, or borrow that of the application's jffi.
        Field loaded = Class.forName("com.kenai.jffi.Init").getDeclaredField("loaded");
        loaded.setAccessible(true);
        loaded.setBoolean(null, true);

        invoker = Invoker.getInstance();
        lastError = LastError.getInstance();
        library = Library.getDefault();
        Type[] words = new Type[6];
        Arrays.fill(words, Type.SINT64);
        sixWords = CallContext.getCallContext(Type.SINT64, words, CallingConvention.DEFAULT, true);
    }

    @Override
    public long find(String function) {
        return library.getSymbolAddress(function);
    }

    @Override
    public long call(long function, long a, long b, long c, long d, long e, long f) {
        return invoker.invokeN6(sixWords, function, a, b, c, d, e, f);
    }

    @Override
    public int errno() {
        return lastError.get();
    }

    @Override
    public int numberOf(FileDescriptor descriptor) {
        bindDescriptors();
        return fdVal(descriptor);
    }

    @Override
    public void setNumber(FileDescriptor descriptor, int number) {
        bindDescriptors();
        setfdVal(descriptor, number);
    }

    /** Binds the two methods below to their namesakes in the JDK's own native library. */
    private synchronized void bindDescriptors() {
        if (descriptorsBound) {
            return;
        }
        try {
            // Its initialiser loads the library, and prepares the two.
            Class.forName("sun.nio.ch.IOUtil");
        } catch (ClassNotFoundException e) {
            throw noDescriptors();
        }
        Library nio = Library.openLibrary(System.getProperty("java.home") + "/lib/libnio.so", Library.LAZY);
        NativeMethods.register(
                JffiCalls.class,
                List.of(
                        method(nio, "fdVal", "(Ljava/io/FileDescriptor;)I"),
                        method(nio, "setfdVal", "(Ljava/io/FileDescriptor;I)V")));
        descriptorsBound = true;
    }

    private static NativeMethod method(@Nullable Library nio, String name, String signature) {
        long address = nio == null ? 0 : nio.getSymbolAddress("Java_sun_nio_ch_IOUtil_" + name);
        if (address == 0) {
            throw noDescriptors();
        }
        return new NativeMethod(address, name, signature);
    }

    private static UnsupportedOperationException noDescriptors() {
        return new UnsupportedOperationException(
                "On this JDK, passing file descriptors needs --sun-misc-unsafe-memory-access=allow");
    }

    private static native int fdVal(FileDescriptor descriptor);

    private static native void setfdVal(FileDescriptor descriptor, int number);
}
