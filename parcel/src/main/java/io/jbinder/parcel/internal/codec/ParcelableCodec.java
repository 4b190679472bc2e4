package io.jbinder.parcel.internal.codec;

import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.BaseBundle;
import io.jbinder.parcel.Bundle;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.Parcelable;
import io.jbinder.parcel.PersistableBundle;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.text.Printable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Parcelables: after a presence word where the reader knows the class, and after the class's name where not. */
public final class ParcelableCodec {
    /** The longest name that a class file can hold. */
    private static final int MAX_NAME_LENGTH = 65_535;

    private static final String ANDROID = "android.os.";
    private static final Map<String, Class<?>> BUNDLES =
            Map.of(ANDROID + "Bundle", Bundle.class, ANDROID + "PersistableBundle", PersistableBundle.class);

    private static final ClassValue<Parcelable.Creator<?>> CREATORS = new ClassValue<>() {
        @Override
        protected Parcelable.Creator<?> computeValue(Class<?> type) {
            return findCreator(type);
        }
    };

    private ParcelableCodec() {}

    public static void writeTyped(Parcel parcel, @Nullable Parcelable value, int flags) {
        parcel.writeInt(value == null ? 0 : 1);
        if (value != null) {
            writeBody(parcel, value, flags);
        }
    }

    public static <T> @Nullable T readTyped(Parcel parcel, Parcelable.Creator<T> creator) {
        ParcelBuffer in = ParcelBuffer.of(parcel);
        if (in.readInt() == 0) {
            return null;
        }
        in.enter();
        try {
            return creator.createFromParcel(parcel);
        } finally {
            in.leave();
        }
    }

    /** A bundle goes by its name on Android, so that an array of them has Android's bytes. */
    public static String nameOf(Parcelable value) {
        return value instanceof BaseBundle
                ? ANDROID + value.getClass().getSimpleName()
                : value.getClass().getName();
    }

    public static void writeNamed(Parcel parcel, @Nullable Parcelable value, int flags) {
        parcel.writeString(value == null ? null : nameOf(value));
        if (value != null) {
            writeBody(parcel, value, flags);
        }
    }

    public static <T> @Nullable T readNamed(Parcel parcel, @Nullable ClassLoader loader, Class<T> expected) {
        ParcelBuffer in = ParcelBuffer.of(parcel);
        Parcelable.Creator<?> creator = readCreator(in, loader, expected);
        if (creator == null) {
            return null;
        }
        in.enter();
        try {
            return checked(
                    in,
                    creator instanceof Parcelable.ClassLoaderCreator<?> loading
                            ? loading.createFromParcel(parcel, loader)
                            : creator.createFromParcel(parcel),
                    expected);
        } finally {
            in.leave();
        }
    }

    /** A peer chose the name, so no code of the class runs until it is known to be of the expected type. */
    public static Parcelable.@Nullable Creator<?> readCreator(
            ParcelBuffer in, @Nullable ClassLoader loader, Class<?> expected) {
        String name = StringCodec.read16(in);
        if (name == null) {
            return null;
        }
        Class<?> type = classNamed(in, name, loader == null ? Parcel.class.getClassLoader() : loader, expected);
        if (!Parcelable.class.isAssignableFrom(type)) {
            throw in.malformed(type.getName() + " is not Parcelable");
        }
        if (!expected.isAssignableFrom(type)) {
            throw wrongType(in, expected, type);
        }
        return CREATORS.get(type);
    }

    static <T> @Nullable T checked(ParcelBuffer in, @Nullable Object value, Class<T> expected) {
        if (value != null && !expected.isInstance(value)) {
            throw wrongType(in, expected, value.getClass());
        }
        return expected.cast(value);
    }

    /** Its cause tells a bundle that the bytes may be sound, and only of another type. */
    static BadParcelableException wrongType(ParcelBuffer in, Class<?> expected, Class<?> found) {
        BadParcelableException refusal =
                in.malformed("Expected a " + expected.getTypeName() + ", but found a " + found.getTypeName());
        refusal.initCause(new ClassCastException(found.getTypeName()));
        return refusal;
    }

    private static void writeBody(Parcel parcel, Parcelable value, int flags) {
        ParcelBuffer out = ParcelBuffer.of(parcel);
        out.enter();
        try {
            value.writeToParcel(parcel, flags);
        } finally {
            out.leave();
        }
    }

    /** A program may have a parcelable of its own with the name of one of Android's bundles. */
    private static Class<?> classNamed(ParcelBuffer in, String name, ClassLoader loader, Class<?> expected) {
        Class<?> bundle = BUNDLES.get(name);
        if (bundle == null) {
            return load(in, name, loader);
        }
        try {
            Class<?> own = expected == bundle ? bundle : Class.forName(name, false, loader);
            return Parcelable.class.isAssignableFrom(own) ? own : bundle;
        } catch (ClassNotFoundException | LinkageError e) {
            return bundle;
        }
    }

    private static Class<?> load(ParcelBuffer in, String name, ClassLoader loader) {
        if (name.length() > MAX_NAME_LENGTH) {
            throw in.malformed("A class name has " + name.length() + " characters");
        }
        try {
            return Class.forName(name, false, loader);
        } catch (ClassNotFoundException | LinkageError e) {
            // The cause would carry the peer's text unescaped.
            throw in.malformed("Cannot load the class " + Printable.of(name) + ": "
                    + e.getClass().getSimpleName());
        }
    }

    private static Parcelable.Creator<?> findCreator(Class<?> type) {
        String problem = type.getName() + " needs a public static Parcelable.Creator named CREATOR";
        try {
            Field field = type.getField("CREATOR");
            // The field is public, but its class need not be.
            field.trySetAccessible();
            if (Modifier.isStatic(field.getModifiers()) && field.get(null) instanceof Parcelable.Creator<?> creator) {
                return creator;
            }
        } catch (ReflectiveOperationException e) {
            throw new BadParcelableException(problem, e);
        }
        throw new BadParcelableException(problem);
    }
}
