/** The operating system and the JVM, as far as the JDK's public classes do not reach them. */
@NullMarked
package io.jbinder.parcel.internal.os;

import org.jspecify.annotations.NullMarked;
