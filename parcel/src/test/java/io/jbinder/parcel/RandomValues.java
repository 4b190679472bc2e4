package io.jbinder.parcel;

import java.lang.reflect.Array;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded values of every kind that a parcel can tag. */
final class RandomValues {
    private static final int LEAVES = 20;

    private RandomValues() {}

    static Object value(Random random, int depth) {
        int count = random.nextInt(6);
        return switch (random.nextInt(depth == 0 ? LEAVES : LEAVES + 12)) {
            case 0 -> null;
            case 1 -> text(random);
            case 2 -> random.nextInt();
            case 3 -> (short) random.nextInt();
            case 4 -> random.nextLong();
            case 5 -> random.nextFloat();
            case 6 -> random.nextDouble();
            case 7 -> random.nextBoolean();
            case 8 -> (byte) random.nextInt();
            case 9 -> (char) random.nextInt();
            case 10 -> bytes(random, random.nextInt(random.nextInt(8) == 0 ? 1500 : 9));
            case 11 -> random.ints(count).toArray();
            case 12 -> random.longs(count).toArray();
            case 13 -> random.doubles(count).toArray();
            case 14 -> text(random).toCharArray();
            case 15 -> new short[] {(short) random.nextInt()};
            case 16 -> new float[] {random.nextFloat(), Float.NEGATIVE_INFINITY};
            case 17 -> new boolean[] {random.nextBoolean(), random.nextBoolean()};
            case 18 -> new String[] {text(random), null};
            case 19 -> new Node(random.nextInt(), new Node(count));
            case 20, 21 -> new Parcelable[] {new Node(count), null};
            case 22, 23, 24 -> values(random, count, depth).toArray();
            case 25, 26, 27 -> {
                Map<Object, Object> map = new HashMap<>();
                values(random, count, depth).forEach(value -> map.put(text(random), value));
                yield map;
            }
            default -> values(random, count, depth);
        };
    }

    /** Any UTF-16 units at all: zeros, lone surrogates and pairs. */
    static String text(Random random) {
        int[] limits = {1, 0x80, 0x800, 0x10000, 0x110000};
        StringBuilder text = new StringBuilder();
        for (int i = random.nextInt(12); i > 0; i--) {
            text.appendCodePoint(random.nextInt(limits[random.nextInt(limits.length)]));
        }
        return text.toString();
    }

    static byte[] bytes(Random random, int count) {
        byte[] bytes = new byte[count];
        random.nextBytes(bytes);
        return bytes;
    }

    /** The same value in a form whose equals looks inside arrays. */
    static Object comparable(Object value) {
        if (value instanceof Map<?, ?> map) {
            Map<Object, Object> copy = new HashMap<>();
            map.forEach((key, element) -> copy.put(key, comparable(element)));
            return copy;
        } else if (value instanceof List<?> list) {
            return list.stream().map(RandomValues::comparable).toList();
        } else if (value != null && value.getClass().isArray()) {
            return List.of(
                    value.getClass(),
                    IntStream.range(0, Array.getLength(value))
                            .mapToObj(i -> comparable(Array.get(value, i)))
                            .toList());
        }
        return value;
    }

    private static List<Object> values(Random random, int count, int depth) {
        return Stream.generate(() -> value(random, depth - 1)).limit(count).toList();
    }
}
