package io.jbinder.aidl.inplace;

import io.jbinder.aidl.sample.Reading;
import io.jbinder.aidl.sample.Shape;
import java.lang.reflect.Array;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;

/** Seeded values of any type that suits a slot. Most are small, and some are just too large for one. */
record Values(Random random) {
    <T> T of(Class<T> type) throws ReflectiveOperationException {
        return type.cast(any(type, 0));
    }

    private Object any(Type type, int depth) throws ReflectiveOperationException {
        if (type instanceof ParameterizedType optional) {
            return Optional.ofNullable(any(optional.getActualTypeArguments()[0], depth + 1));
        }
        Class<?> plain = (Class<?>) type;
        if (plain.isPrimitive()) {
            return number(plain.getName());
        }
        return random.nextInt(8) < depth ? null : object(plain, depth + 1);
    }

    private Object object(Class<?> type, int depth) throws ReflectiveOperationException {
        if (type == String.class) {
            return random.ints(length(), 0, random.nextBoolean() ? 128 : 0x10000)
                    .collect(StringBuilder::new, (text, unit) -> text.append((char) unit), StringBuilder::append)
                    .toString();
        } else if (type.isArray()) {
            Object array = Array.newInstance(type.componentType(), depth > 2 ? random.nextInt(3) : length());
            for (int i = 0; i < Array.getLength(array); i++) {
                Array.set(array, i, any(type.componentType(), depth + 2));
            }
            return array;
        } else if (type.isEnum() || type.isSealed()) {
            Object[] choices = type.isEnum() ? type.getEnumConstants() : type.getPermittedSubclasses();
            Object choice = choices[random.nextInt(choices.length)];
            return choice instanceof Class<?> subtype ? object(subtype, depth) : choice;
        } else if (type.isRecord()) {
            return record(type, depth);
        } else if (type == Reading.class) {
            return reading(depth);
        }
        return type == Integer.class ? (Object) random.nextInt() : sample();
    }

    private Object record(Class<?> type, int depth) throws ReflectiveOperationException {
        RecordComponent[] components = type.getRecordComponents();
        Object[] values = new Object[components.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = any(components[i].getGenericType(), depth);
        }
        return type.getDeclaredConstructor(
                        Stream.of(components).map(RecordComponent::getType).toArray(Class[]::new))
                .newInstance(values);
    }

    private Reading reading(int depth) throws ReflectiveOperationException {
        Reading reading = new Reading();
        reading.unit = (String) any(String.class, depth);
        reading.color = random.nextLong();
        reading.grid[1][0] = random.nextInt();
        reading.samples = (Reading.Sample[]) any(Reading.Sample[].class, depth);
        reading.earlier = (Reading) any(Reading.class, depth + 3);
        reading.shape = random.nextInt(8) == 0 ? Shape.radius(random.nextInt()) : null;
        return reading;
    }

    private Reading.Sample sample() {
        return new Reading.Sample(
                random.nextBoolean(),
                (byte) random.nextInt(),
                (char) random.nextInt(),
                random.nextFloat(),
                random.nextGaussian(),
                random.nextLong());
    }

    private int length() {
        return random.nextInt(random.nextInt(40) == 0 ? 500 : 7);
    }

    private Object number(String type) {
        return switch (type) {
            case "boolean" -> (Object) random.nextBoolean();
            case "byte" -> (Object) (byte) random.nextInt();
            case "char" -> (Object) (char) random.nextInt();
            case "short" -> (Object) (short) random.nextInt();
            case "int" -> (Object) random.nextInt();
            case "float" -> (Object) (float) random.nextGaussian();
            case "double" -> (Object) random.nextGaussian();
            default -> (Object) random.nextLong();
        };
    }
}
