package io.jbinder.tests.harness;

import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.Oneway;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.ServiceSpecificException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.agrona.LangUtil;

/** An interface whose every method fails as it is told to, by each way that a call can take. */
@BinderInterface(descriptor = "demo.Prices")
public interface Prices {
    /** Its constructor builds the message. */
    final class NoSuchSymbol extends Exception {
        private static final long serialVersionUID = 1;
        public final String symbol;

        public NoSuchSymbol(String symbol) {
            super("No symbol '" + symbol + "' is listed");
            this.symbol = symbol;
        }
    }

    final class Stale extends IllegalStateException {
        private static final long serialVersionUID = 1;

        public Stale(String message, Throwable cause) {
            super(message, cause);
        }
    }

    /** It settles its own cause. */
    final class Closed extends RuntimeException {
        private static final long serialVersionUID = 1;

        public Closed() {
            super("The market is closed", null);
        }
    }

    /** No proxy can make it. */
    final class Limited extends ServiceSpecificException {
        private static final long serialVersionUID = 1;

        public Limited(int perSecond) {
            super(429, "At most " + perSecond);
        }
    }

    long latest(String how) throws IOException, NoSuchSymbol, FileNotFoundException, Stale, Closed, Limited;

    long latest(List<String> how) throws Exception, IOException, NoSuchSymbol, FileNotFoundException, Stale, Closed;

    CompletableFuture<Long> later(String how) throws IOException, NoSuchSymbol, FileNotFoundException, Stale, Closed;

    CompletableFuture<Long> atOnce(String how) throws IOException, NoSuchSymbol, FileNotFoundException, Stale, Closed;

    byte[] undeclared(String how) throws RemoteException;

    @Oneway
    void tell(String how);

    /** Throws what the function returns. */
    static IBinder serve(Function<String, Throwable> failures) {
        return PricesStub.asBinder(new Failing(failures));
    }

    record Failing(Function<String, Throwable> failures) implements Prices {
        @Override
        public long latest(String how) {
            LangUtil.rethrowUnchecked(failures.apply(how));
            return 0;
        }

        @Override
        public long latest(List<String> how) {
            return latest(how.get(0));
        }

        @Override
        public CompletableFuture<Long> later(String how) {
            return CompletableFuture.supplyAsync(() -> latest(how));
        }

        @Override
        public CompletableFuture<Long> atOnce(String how) {
            return CompletableFuture.completedFuture(latest(how));
        }

        @Override
        public byte[] undeclared(String how) {
            return new byte[how.equals("large") ? 5 << 20 : (int) latest(how)];
        }

        @Override
        public void tell(String how) {
            latest(how);
        }
    }
}
