package io.jbinder.aidl.inplace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.aidl.sample.Reading;
import io.jbinder.aidl.support.TwoProcesses;
import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.Oneway;
import io.jbinder.engine.SlotCall;
import io.jbinder.engine.StubSupport;
import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Code that works in a slot, and code that works on a parcel, give the same bytes, values and exceptions. */
class BothPathsTest {
    private static final int SEEDS = 1500;
    private static final int ECHO = IBinder.FIRST_CALL_TRANSACTION;
    private static final int SLOT_WORDS = 240;
    private static final int[] LIES = {0, 1, -1, -2, 3, 4, 8, 12, 0x10001, Integer.MAX_VALUE, Integer.MIN_VALUE};

    enum Side {
        BUY,
        SELL
    }

    sealed interface Value {}

    record Scalars(boolean a, byte b, char c, short d, int e, long f, float g, double h) implements Value {}

    record Rows(boolean[] a, byte[] b, char[] c, short[] d, int[] e, long[] f, float[] g, double[] h, String[] i)
            implements Value {}

    record Mixed(byte a, String b, Side c, Integer d, Optional<String> e, float f, Side[] g, int[][] h, Scalars[] i)
            implements Value {}

    record Nested(Value first, Reading reading, Reading[] readings, long last) implements Value {}

    @BinderInterface(descriptor = "mirror")
    interface Mirror {
        Value echo(Value value) throws RemoteException;

        /** A list has no place in a slot, so this method's code is all for parcels. */
        Value echoByParcel(Value value, List<String> none) throws RemoteException;

        @Oneway
        void post(Value value) throws RemoteException;

        double mix(boolean a, byte b, char c, short d, int e, long f, float g, double h) throws RemoteException;

        @Oneway
        void postFlat(Scalars first, char between, Scalars second) throws RemoteException;
    }

    @AutoClose
    private final TwoProcesses processes = new TwoProcesses();

    private final BlockingQueue<Object> seen = new LinkedBlockingQueue<>();
    private volatile int inPlace;
    private int[] lastByParcel;

    private final Mirror service = new Mirror() {
        @Override
        public Value echo(Value value) {
            inPlace += StackWalker.getInstance()
                            .walk(frames -> frames.anyMatch(
                                    frame -> frame.getMethodName().equals("onSlotTransact")))
                    ? 1
                    : 0;
            return value;
        }

        @Override
        public Value echoByParcel(Value value, List<String> none) {
            return value;
        }

        @Override
        public void post(Value value) {
            seen.add(value);
        }

        @Override
        public double mix(boolean a, byte b, char c, short d, int e, long f, float g, double h) {
            seen.add(new Scalars(a, b, c, d, e, f, g, h));
            return h;
        }

        @Override
        public void postFlat(Scalars first, char between, Scalars second) {
            seen.add(Arrays.asList(first, between, second));
        }
    };

    @Test
    void valuesArriveWhole() throws Exception {
        Mirror mirror = BothPathsTest_MirrorStub.asInterface(serve());
        for (int seed = 0; seed < SEEDS; seed++) {
            Value value = valueOf(seed);
            mirror.post(value);
            assertThat(List.of(seen.take(), mirror.echo(value)))
                    .as("seed " + seed)
                    .usingRecursiveComparison()
                    .isEqualTo(List.of(value, mirror.echoByParcel(value, null)));

            Scalars s = new Values(new Random(seed)).of(Scalars.class);
            assertThat(mirror.mix(s.a(), s.b(), s.c(), s.d(), s.e(), s.f(), s.g(), s.h()))
                    .isEqualTo(s.h());
            assertThat(seen.take()).isEqualTo(s);

            Scalars other = value instanceof Scalars scalars ? scalars : null;
            mirror.postFlat(s, s.c(), other);
            assertThat(seen.take()).isEqualTo(Arrays.asList(s, s.c(), other));
        }
        assertThat(inPlace).as("calls that fitted a slot").isBetween(SEEDS / 2, SEEDS - 50);
    }

    @Test
    void requestsHaveTheSameBytes() throws Exception {
        Mirror mirror = BothPathsTest_MirrorStub.asInterface(processes.serve(recorder()));
        for (int seed = 0; seed < SEEDS; seed++) {
            Value value = valueOf(seed);
            mirror.echo(value);
            mirror.post(value);
            assertThat(List.of(seen.take(), seen.take()))
                    .as("seed " + seed)
                    .allSatisfy(words -> assertThat((int[]) words).isEqualTo(wordsOf(value)));
        }
    }

    @Test
    void wellFormedAndDamagedRequestsGetTheSameAnswers() throws Exception {
        IBinder remote = serve();
        int refused = 0;
        for (int seed = 0; seed < 4 * SEEDS; seed++) {
            Random random = new Random(seed);
            int[] words = wordsOf(valueOf(seed));
            if (seed % 4 == 1) {
                words = Arrays.copyOf(words, random.nextInt(words.length + 2));
            } else if (seed % 4 > 1) {
                int at = random.nextInt(words.length);
                words[at] =
                        random.nextBoolean() ? LIES[random.nextInt(LIES.length)] : words[at] + random.nextInt(9) - 4;
            }
            if (words.length <= SLOT_WORDS) {
                Object answer = askWithParcels(remote, words);
                assertThat(askInPlace(remote, words)).as("seed " + seed).isEqualTo(answer);
                refused += answer instanceof Class ? 1 : 0;
            }
        }
        assertThat(refused).isBetween(SEEDS / 2, 3 * SEEDS);
    }

    @Test
    void parcelablesNestNoDeeperThanInAParcel() throws Exception {
        Mirror mirror = BothPathsTest_MirrorStub.asInterface(serve());
        Reading chain = null;
        for (int depth = 1; depth <= 257; depth++) {
            Reading next = new Reading();
            next.earlier = chain;
            chain = next;
        }
        Nested tooDeep = new Nested(null, chain, null, 0);

        assertThat(((Nested) mirror.echo(new Nested(null, chain.earlier, null, 0))).reading())
                .isEqualTo(chain.earlier);
        assertThatThrownBy(() -> mirror.post(tooDeep)).isInstanceOf(BadParcelableException.class);
    }

    private IBinder serve() throws RemoteException {
        return processes.serve(BothPathsTest_MirrorStub.asBinder(service));
    }

    private static Value valueOf(int seed) throws ReflectiveOperationException {
        return new Values(new Random(seed * 7919L)).of(Value.class);
    }

    /** As the code for parcels writes it. */
    private int[] wordsOf(Value value) throws RemoteException {
        BothPathsTest_MirrorStub.asInterface(recorder(words -> lastByParcel = words))
                .echoByParcel(value, null);
        return Arrays.copyOf(lastByParcel, lastByParcel.length - 1);
    }

    private Binder recorder() {
        return recorder(seen::add);
    }

    private static Binder recorder(Consumer<int[]> requests) {
        return new Binder() {
            @Override
            protected boolean onTransact(int code, Parcel data, Parcel reply, int flags) {
                data.enforceInterface("mirror");
                requests.accept(read(data.dataAvail(), data::readInt));
                reply.writeNoException();
                reply.writeString(null);
                return true;
            }
        };
    }

    /** The words of the answer, or the class of the exception. */
    private static Object askWithParcels(IBinder remote, int[] words) {
        try (Parcel data = Parcel.obtain();
                Parcel reply = Parcel.obtain()) {
            data.writeInterfaceToken("mirror");
            Arrays.stream(words).forEach(data::writeInt);
            remote.transact(ECHO, data, reply, 0);
            reply.readException();
            return read(reply.dataAvail(), reply::readInt);
        } catch (RemoteException | RuntimeException e) {
            return e.getClass();
        }
    }

    private static Object askInPlace(IBinder remote, int[] words) {
        SlotCall call = StubSupport.beginCall(remote, "mirror", ECHO);
        try {
            Arrays.stream(words).forEach(call.arguments()::writeInt);
            call.transact();
            call.reply().readException();
            return read(call.reply().dataAvail(), call.reply()::readInt);
        } catch (RemoteException | RuntimeException e) {
            return e.getClass();
        } finally {
            call.end();
        }
    }

    private static int[] read(int bytes, IntSupplier next) {
        return IntStream.generate(next).limit(bytes / Integer.BYTES).toArray();
    }
}
