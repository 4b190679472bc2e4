package io.jbinder.engine;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Lets a {@link BinderInterface} use types that cannot cross processes as they are. An adapter is a class with two
 * static methods, which convert such a type to one that can cross, and back:
 *
 * <pre>{@code
 * final class DateAdapter {
 *     static long toWire(Date date) { return date.getTime(); }
 *     static Date fromWire(long millis) { return new Date(millis); }
 * }
 * }</pre>
 *
 * <p>Put the annotation on the interface, on an interface that it extends, or on the adapted type. Null crosses without
 * a call of the adapter. An exception from either method becomes the cause of a {@code BadParcelableException}.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface TypeAdapters {
    /** The adapters, at most one for each type. */
    Class<?>[] value();
}
