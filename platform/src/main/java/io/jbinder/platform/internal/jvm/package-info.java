/** Threads, thread state, clean-up and the log, in forms that leave nothing behind in the JVM. */
@NullMarked
package io.jbinder.platform.internal.jvm;

import org.jspecify.annotations.NullMarked;
