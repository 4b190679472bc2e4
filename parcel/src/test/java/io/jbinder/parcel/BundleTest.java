package io.jbinder.parcel;

import static io.jbinder.parcel.Fixtures.fromBytes;
import static io.jbinder.parcel.Fixtures.fromHex;
import static io.jbinder.parcel.Fixtures.hex;
import static io.jbinder.parcel.Fixtures.written;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BundleTest {
    private static final int MAGIC = 0x4c444e42;
    private static final AtomicBoolean TRIPPED = new AtomicBoolean();

    abstract static class Tripwire implements Parcelable {
        static {
            TRIPPED.set(true);
        }
    }

    @Test
    void theBytesAreAndroids() {
        Bundle bundle = new Bundle();
        bundle.putIntegerArrayList("c", new ArrayList<>(List.of(5)));
        bundle.putBundle("b", new Bundle());
        bundle.putInt("a", 7);
        bundle.putString(null, null);

        assertThat(hex(out -> out.writeBundle(bundle))).isEqualTo("""
                48000000 424e444c 04000000
                ffffffff ffffffff
                01000000 61000000 01000000 07000000
                01000000 62000000 03000000 00000000
                01000000 63000000 0b000000 0c000000 01000000 01000000 05000000
                """.replaceAll("\\s", ""));
        assertThat(hex(out -> out.writeBundle(null))).isEqualTo("ffffffff");
        assertThat(hex(out -> out.writeTypedObject(Bundle.EMPTY, 0))).isEqualTo("0100000000000000");
        assertThat(hex(out -> out.writeValue(PersistableBundle.EMPTY))).isEqualTo("1900000000000000");
        try (Parcel fromCpp = fromHex("14000000 444e444c 01000000 01000000 61000000 01000000 07000000")) {
            assertThat(fromCpp.readPersistableBundle().getInt("a")).isEqualTo(7);
        }
    }

    @Test
    void aBundleThatTravelsUnderItsClassNameHasAndroids() {
        assertThat(hex(out -> out.writeParcelable(Bundle.EMPTY, 0)))
                .isEqualTo(hex(out -> out.writeString("android.os.Bundle")) + "00000000");
        assertThat(hex(out -> out.writeParcelableCreator(PersistableBundle.EMPTY)))
                .isEqualTo(hex(out -> out.writeString("android.os.PersistableBundle")));

        Bundle inner = new Bundle();
        inner.putInt("a", 7);
        Bundle outer = new Bundle();
        outer.putParcelableArray("bundles", new Bundle[] {inner});
        outer.putParcelableArray("mixed", new Parcelable[] {inner, PersistableBundle.EMPTY});
        Bundle received = read(out -> out.writeBundle(outer));
        assertThat(received.getParcelableArray("bundles", Bundle.class)[0].getInt("a"))
                .isEqualTo(7);
        assertThat(received.getParcelableArray("mixed"))
                .hasExactlyElementsOfTypes(Bundle.class, PersistableBundle.class);
    }

    @Test
    void everyTypeArrives() {
        Bundle b = sent(ofEveryType());

        assertThat(List.of(b.getBoolean("z"), b.getByte("b"), b.getChar("c"), b.getShort("s"), b.getInt("i")))
                .isEqualTo(List.of(true, (byte) -1, 'é', (short) -2, 3));
        assertThat(List.of(b.getLong("j"), b.getFloat("f"), b.getDouble("d"), b.getString("t"), b.getCharSequence("q")))
                .isEqualTo(List.of(4L, 5f, 6d, "seven", "eight"));
        assertThat(b.getBooleanArray("Z")).containsExactly(true);
        assertThat(b.getByteArray("B")).containsExactly(1);
        assertThat(b.getCharArray("C")).containsExactly('2');
        assertThat(b.getShortArray("S")).containsExactly(3);
        assertThat(b.getIntArray("I")).containsExactly(4);
        assertThat(b.getLongArray("J")).containsExactly(5);
        assertThat(b.getFloatArray("F")).containsExactly(6);
        assertThat(b.getDoubleArray("D")).containsExactly(7);
        assertThat(b.getStringArray("T")).containsExactly("8", null);
        assertThat(b.getCharSequenceArray("Q")).containsExactly("9");
        assertThat(b.getIntegerArrayList("ints")).containsExactly(1, null);
        assertThat(b.getStringArrayList("strings")).containsExactly("x");
        assertThat(b.getCharSequenceArrayList("texts")).containsExactly("y");
        assertThat(b.getParcelable("node", Node.class)).isEqualTo(new Node(1, new Node(2)));
        assertThat(b.getParcelableArray("nodes", Node.class))
                .isInstanceOf(Node[].class)
                .containsExactly(new Node(3));
        assertThat(b.getParcelableArrayList("list", Node.class)).containsExactly(new Node(4));
        assertThat(b.getBundle("inner")
                        .getParcelable("plain", PersistableBundle.class)
                        .getLong("j"))
                .isEqualTo(9);
        assertThat(b.keySet()).containsExactlyInAnyOrderElementsOf(ofEveryType().keySet());
    }

    @Test
    void aValueOfAnotherTypeCountsAsMissingAndIsKept() {
        for (Bundle bundle : List.of(ofEveryType(), sent(ofEveryType()))) {
            assertThat(bundle.getInt("j", -1)).isEqualTo(-1);
            assertThat(bundle.getString("node", "none")).isEqualTo("none");
            assertThat(bundle.getBundle("list")).isNull();
            assertThat(bundle.getStringArrayList("ints")).isNull();
            assertThat(bundle.getParcelable("node", ParcelableHolder.class)).isNull();
            assertThat(bundle.getParcelableArray("nodes", Bundle.class)).isNull();
            assertThat(bundle.getParcelableArrayList("list", Bundle.class)).isNull();
            assertThat(bundle.get("ints")).isEqualTo(Arrays.asList(1, null));
            assertThat(bundle.<Node>getParcelable("node"))
                    .isSameAs(bundle.get("node"))
                    .isNotNull();
        }
    }

    @Test
    void noClassIsLoadedUntilItsValueIsAskedFor() {
        List<String> asked = new ArrayList<>();
        Bundle outer = new Bundle();
        outer.putBundle("inner", naming("no.Such"));
        String bytes = hex(out -> out.writeBundle(outer));
        Bundle relayed = sent(outer);
        relayed.setClassLoader(new ClassLoader(null) {
            @Override
            protected Class<?> findClass(String name) throws ClassNotFoundException {
                asked.add(name);
                throw new ClassNotFoundException(name);
            }
        });

        Bundle inner = relayed.getBundle("inner");
        assertThat(inner.getString("p")).isNull();
        assertThat(inner.getStringArrayList("p")).isNull();
        assertThat(inner.describeContents()).isZero();
        assertThat(relayed).hasToString("Bundle[{inner=Bundle[{p=(not yet decoded)}]}]");
        assertThat(hex(out -> out.writeBundle(relayed.deepCopy()))).isEqualTo(bytes);
        assertThat(asked).isEmpty();

        assertThatThrownBy(() -> inner.get("p"))
                .isInstanceOf(BadParcelableException.class)
                .hasMessageContaining("no.Such");
        assertThat(asked).containsExactly("no.Such");
        assertThat(naming(Tripwire.class.getName()).getParcelable("p", Node.class))
                .isNull();
        assertThat(TRIPPED).isFalse();
    }

    @Test
    void copiesShareOrDoNotAsTheirNamesSay() {
        Bundle original = sent(ofEveryType());
        Bundle shallow = (Bundle) original.clone();
        Bundle deep = original.deepCopy();

        original.getStringArrayList("strings").add("more");
        original.getIntArray("I")[0] = 0;
        original.getBundle("inner").clear();
        original.remove("i");

        assertThat(sent(shallow).getStringArrayList("strings")).containsExactly("x", "more");
        assertThat(shallow.getInt("i")).isEqualTo(3);
        assertThat(hex(out -> out.writeBundle(deep))).isEqualTo(hex(out -> out.writeBundle(ofEveryType())));
        assertThatThrownBy(() -> Bundle.EMPTY.putInt("a", 1)).isInstanceOf(UnsupportedOperationException.class);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void bindersAndDescriptorsSurviveARelayAndLeaveNoCopyOpen() throws IOException {
        IBinder binder = Fixtures.localBinder();
        ParcelFileDescriptor[] pipe = ParcelFileDescriptor.createPipe();
        Bundle inner = new Bundle();
        inner.putBinder("binder", binder);
        inner.putParcelable("pipe", pipe[1]);
        Bundle bundle = new Bundle();
        bundle.putParcelableArrayList("list", new ArrayList<>(List.of(inner)));

        Bundle relay = sent(bundle);
        pipe[1].close();
        Bundle last = sent(relay);

        assertThat(last.describeContents()).isEqualTo(Parcelable.CONTENTS_FILE_DESCRIPTOR);
        for (Bundle holder : List.of(relay, last)) {
            Bundle found = holder.getParcelableArrayList("list", Bundle.class).get(0);
            assertThat(found.getBinder("binder")).isSameAs(binder);
            try (OutputStream out = new ParcelFileDescriptor.AutoCloseOutputStream(found.getParcelable("pipe"))) {
                out.write(1);
            }
            assertThat(holder.hasFileDescriptors()).isTrue();
        }
        try (InputStream in = new ParcelFileDescriptor.AutoCloseInputStream(pipe[0])) {
            assertThat(in.readAllBytes()).containsExactly(1, 1);
        }
    }

    @Test
    void nestingIsBoundedOnEveryPath() {
        Bundle loop = new Bundle();
        loop.putBundle("self", loop);
        for (Runnable walk : List.<Runnable>of(() -> sent(loop), loop::deepCopy, loop::describeContents)) {
            assertThatThrownBy(walk::run).hasMessageContaining("more than 256 deep");
        }
        assertThat(loop.toString()).hasSizeLessThan(200);
        assertThat(nested(256, false).size()).isOne();
        assertThatThrownBy(() -> nested(5000, false)).hasMessageContaining("more than 256 deep");
        assertThatThrownBy(() -> {
                    for (Bundle level = nested(5000, true); level != null; ) {
                        level = level.getParcelableArrayList(null, Bundle.class).get(0);
                    }
                })
                .hasMessageContaining("more than 256 deep");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            feffffff                                                         | length of -2
            fcffff7f 424e444c 00000000                                       | length of 2147483644
            02000000 424e444c 00000000                                       | length of 2
            04000000 41414141 00000000                                       | magic number is 0x41414141
            04000000 424e444c ffffff7f                                       | count of 2147483647
            08000000 424e444c 01000000 ffffffff ffffffff                     | past the end of its bundle
            14000000 424e444c 02000000 ffffffff ffffffff ffffffff ffffffff   | twice
            10000000 424e444c 01000000 ffffffff 15000000 00000000            | serialization
            14000000 424e444c 01000000 ffffffff 0b000000 01000000 00000000   | multiple of 4
            """)
    void aMalformedBundleNamesItsFault(String bytes, String cause) {
        try (Parcel parcel = fromHex(bytes)) {
            assertThatThrownBy(parcel::readBundle)
                    .isInstanceOf(BadParcelableException.class)
                    .hasMessageContaining(cause);
        }
    }

    @Test
    void aPersistableBundleRefusesWhatIsNotPlainData() {
        Bundle bundle = new Bundle();
        bundle.putParcelable("node", new Node(1));
        try (Parcel parcel = written(out -> out.writeBundle(bundle))) {
            assertThatThrownBy(parcel::readPersistableBundle).hasMessageContaining("cannot hold the value of 'node'");
        }
    }

    @Test
    void damagedBytesGiveABundleOrARefusal() {
        byte[] sound = HexFormat.of().parseHex(hex(out -> out.writeBundle(ofEveryType())));
        Random random = new Random(3);
        int refused = 0;
        for (int round = 0; round < 5000; round++) {
            byte[] bytes = sound.clone();
            bytes[4 * random.nextInt(bytes.length / 4)] = (byte) random.nextInt(-1, 34);
            try (Parcel parcel = fromBytes(bytes, bytes.length)) {
                Bundle bundle = parcel.readBundle();
                if (bundle != null) {
                    bundle.keySet().forEach(bundle::get);
                }
            } catch (BadParcelableException expected) {
                refused++;
            }
        }
        assertThat(refused).isBetween(1000, 4900);
    }

    private static Bundle sent(Bundle bundle) {
        return read(out -> out.writeBundle(bundle));
    }

    private static Bundle read(Consumer<Parcel> writer) {
        try (Parcel parcel = written(writer)) {
            Bundle bundle = parcel.readBundle();
            parcel.enforceNoDataAvail();
            return bundle;
        }
    }

    /** A received bundle whose value "p" claims to be of this class. */
    private static Bundle naming(String className) {
        int nameLength = hex(out -> out.writeString(className)).length() / 2;
        return read(out -> {
            List.of(20 + nameLength, MAGIC, 1, 1, (int) 'p', 4, nameLength).forEach(out::writeInt);
            out.writeString(className);
        });
    }

    /** Bundles within bundles, or within lists within bundles, deeper than a writer would go. */
    private static Bundle nested(int levels, boolean inLists) {
        int step = inLists ? 32 : 20;
        return read(out -> {
            for (int left = levels; left > 0; left--) {
                List.of(step * left - 4, MAGIC, 1, -1).forEach(out::writeInt);
                (inLists ? List.of(11, step * left - 20, 1, 3) : List.of(3)).forEach(out::writeInt);
            }
            out.writeInt(0);
        });
    }

    private static Bundle ofEveryType() {
        Bundle bundle = new Bundle();
        bundle.putBoolean("z", true);
        bundle.putByte("b", (byte) -1);
        bundle.putChar("c", 'é');
        bundle.putShort("s", (short) -2);
        bundle.putInt("i", 3);
        bundle.putLong("j", 4);
        bundle.putFloat("f", 5);
        bundle.putDouble("d", 6);
        bundle.putString("t", "seven");
        bundle.putCharSequence("q", "eight");
        bundle.putBooleanArray("Z", new boolean[] {true});
        bundle.putByteArray("B", new byte[] {1});
        bundle.putCharArray("C", new char[] {'2'});
        bundle.putShortArray("S", new short[] {3});
        bundle.putIntArray("I", new int[] {4});
        bundle.putLongArray("J", new long[] {5});
        bundle.putFloatArray("F", new float[] {6});
        bundle.putDoubleArray("D", new double[] {7});
        bundle.putStringArray("T", new String[] {"8", null});
        bundle.putCharSequenceArray("Q", new CharSequence[] {new StringBuilder("9")});
        bundle.putIntegerArrayList("ints", new ArrayList<>(Arrays.asList(1, null)));
        bundle.putStringArrayList("strings", new ArrayList<>(List.of("x")));
        bundle.putCharSequenceArrayList("texts", new ArrayList<>(List.of("y")));
        bundle.putParcelable("node", new Node(1, new Node(2)));
        bundle.putParcelableArray("nodes", new Node[] {new Node(3)});
        bundle.putParcelableArrayList("list", new ArrayList<>(List.of(new Node(4))));
        PersistableBundle plain = new PersistableBundle();
        plain.putLong("j", 9);
        Bundle inner = new Bundle();
        inner.putParcelable("plain", plain);
        bundle.putBundle("inner", inner);
        return bundle;
    }
}
