/** What each thread carries through its calls; Android's {@code IPCThreadState}. */
@NullMarked
package io.jbinder.engine.internal.thread;

import org.jspecify.annotations.NullMarked;
