package io.jbinder.tests.fuzz;

import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.ParcelFileDescriptor;
import io.jbinder.parcel.ParcelView;
import io.jbinder.parcel.Parcelable;
import io.jbinder.parcel.ParcelableHolder;
import io.jbinder.parcel.ServiceSpecificException;
import io.jbinder.parcel.internal.buffer.Lease;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.platform.internal.arena.Block;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.agrona.concurrent.UnsafeBuffer;

/** Any bytes, read as anything, give a value or a stated exception. An input is a chunk of readers, then the parcel. */
public final class ParcelFuzzer {
    private static final int MAX_SIZE = 1 << 16;
    private static final long END = Guards.memory(MAX_SIZE) + MAX_SIZE;
    private static final ClassLoader LOADER = ParcelFuzzer.class.getClassLoader();
    private static final Tree TREE = new Tree("a", new Tree(List.of(1, 2L), null));

    /** A parcelable that nests, and holds any value. */
    public record Tree(Object value, Tree next) implements Parcelable {
        public static final Creator<Tree> CREATOR = new Creator<>() {
            @Override
            public Tree createFromParcel(Parcel source) {
                return new Tree(source.readValue(LOADER), source.readTypedObject(this));
            }

            @Override
            public Tree[] newArray(int size) {
                return new Tree[size];
            }
        };

        @Override
        public int describeContents() {
            return 0;
        }

        @Override
        public void writeToParcel(Parcel dest, int flags) {
            dest.writeValue(value);
            dest.writeTypedObject(next, flags);
        }
    }

    /** A reader, and a writer of something that it accepts. Add new ones at the end: findings name them by index. */
    private record Form(Consumer<Parcel> reader, Consumer<Parcel> writer) {}

    private static final Form[] FORMS = {
        new Form(Parcel::readLong, out -> out.writeLong(1)),
        new Form(Parcel::readString, out -> out.writeString("tëxt")),
        new Form(Parcel::readString8, out -> out.writeString8("tëxt\u20ac")),
        new Form(Parcel::readCharSequence, out -> out.writeCharSequence("text")),
        new Form(in -> in.enforceInterface("t"), out -> out.writeInterfaceToken("t")),
        new Form(ParcelFuzzer::readException, out -> out.writeException(new ServiceSpecificException(3, "why"))),
        new Form(Parcel::createByteArray, out -> out.writeByteArray(new byte[5])),
        new Form(ParcelFuzzer::readView, out -> out.writeView(9)),
        new Form(Parcel::readBlob, out -> out.writeBlob(new byte[5])),
        new Form(Parcel::createBooleanArray, out -> out.writeBooleanArray(new boolean[2])),
        new Form(Parcel::createCharArray, out -> out.writeCharArray(new char[2])),
        new Form(Parcel::createShortArray, out -> out.writeShortArray(new short[2])),
        new Form(in -> in.readIntArray(new int[2]), out -> out.writeIntArray(new int[2])),
        new Form(Parcel::createLongArray, out -> out.writeLongArray(new long[2])),
        new Form(Parcel::createDoubleArray, out -> out.writeDoubleArray(new double[2])),
        new Form(Parcel::createStringArray, out -> out.writeStringArray(new String[] {"a", null})),
        new Form(in -> in.readStringList(new ArrayList<>(List.of("x"))), out -> out.writeStringList(List.of("a", "b"))),
        new Form(Parcel::readStrongBinder, out -> out.writeStrongBinder(null)),
        new Form(Parcel::createBinderArray, out -> out.writeBinderArray(new IBinder[1])),
        new Form(Parcel::createRawFileDescriptorArray, out -> out.writeInt(0)),
        new Form(in -> in.readTypedObject(ParcelFileDescriptor.CREATOR), out -> out.writeInt(0)),
        new Form(in -> in.createTypedArray(Tree.CREATOR), out -> out.writeTypedArray(new Tree[] {TREE}, 0)),
        new Form(in -> in.createFixedArray(int[][].class, 2, 3), out -> out.writeFixedArray(new int[2][3], 0, 2, 3)),
        new Form(in -> in.readParcelable(LOADER), out -> out.writeParcelable(TREE, 0)),
        new Form(
                in -> in.readParcelableArray(LOADER, Tree.class),
                out -> out.writeParcelableArray(new Tree[] {TREE}, 0)),
        new Form(in -> in.readArrayList(LOADER, Tree.class), out -> out.writeList(List.of(TREE))),
        new Form(in -> in.readHashMap(LOADER), out -> out.writeMap(Map.of(List.of("k"), Map.of(1, 2.0)))),
        new Form(
                in -> in.readValue(LOADER), out -> out.writeValue(new Object[] {TREE, new int[1], 'c', new String[1]})),
        new Form(ParcelFuzzer::readHolder, ParcelFuzzer::writeHolder)
    };

    private ParcelFuzzer() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
        run(bytes);
    }

    /** Returns whether all was accepted. */
    static boolean run(byte[] bytes) {
        Input input = new Input(bytes);
        Input readers = new Input(input.chunk());
        byte[] content = input.rest();
        int size = Math.min(content.length, MAX_SIZE);
        new UnsafeBuffer(END - size, size).putBytes(0, content, 0, size);
        Runnable noLargeAllocation = Guards.allocation();
        boolean accepted = true;
        try (Parcel parcel = Parcel.obtain()) {
            ParcelBuffer.of(parcel).receive(new InPlace(END - size, size), size);
            // Reading goes on after a refusal, as a handler's might.
            while (readers.hasMore()) {
                try {
                    readers.oneOf(FORMS).reader().accept(parcel);
                } catch (BadParcelableException | SecurityException refused) {
                    accepted = false;
                }
                Guards.check(parcel.dataPosition() >= 0 && parcel.dataSize() == size, "the position left the parcel");
            }
        }
        noLargeAllocation.run();
        return accepted;
    }

    static List<byte[]> seeds() {
        return IntStream.range(0, FORMS.length)
                .mapToObj(form -> {
                    try (Parcel parcel = Parcel.obtain()) {
                        FORMS[form].writer().accept(parcel);
                        return ByteBuffer.allocate(2 + parcel.dataSize())
                                .put((byte) 1)
                                .put((byte) form)
                                .put(parcel.marshall())
                                .array();
                    }
                })
                .toList();
    }

    private static void readException(Parcel parcel) {
        try {
            parcel.readException();
        } catch (IndexOutOfBoundsException | NegativeArraySizeException | ClassCastException | ArithmeticException e) {
            throw e;
        } catch (RuntimeException carried) {
            // Throwing what the parcel names is this reader's job.
        }
    }

    private static void readView(Parcel parcel) {
        ParcelView view = parcel.readView();
        if (view != null) {
            view.getBytes(0, new byte[view.length()]);
        }
    }

    private static void readHolder(Parcel parcel) {
        ParcelableHolder holder = new ParcelableHolder(0);
        try {
            holder.readFromParcel(parcel);
        } catch (IllegalArgumentException e) {
            Guards.check(e.getMessage().contains("stability"), e.toString());
        }
        holder.getParcelable(Tree.class);
    }

    private static void writeHolder(Parcel parcel) {
        ParcelableHolder holder = new ParcelableHolder(0);
        holder.setParcelable(TREE);
        holder.writeToParcel(parcel, 0);
    }

    private record InPlace(long address, int capacity) implements Lease {
        @Override
        public Block block() {
            throw new AssertionError("The fuzzer asks for no byte buffer");
        }

        @Override
        public boolean isWritable() {
            return false;
        }

        @Override
        public void release() {}
    }
}
