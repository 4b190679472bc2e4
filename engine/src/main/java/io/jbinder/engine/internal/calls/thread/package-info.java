/**
 * What each thread carries through its calls, as Android's {@code IPCThreadState} does, and the work that a call makes
 * for a thread. Both sides of a call use it.
 */
@NullMarked
package io.jbinder.engine.internal.calls.thread;

import org.jspecify.annotations.NullMarked;
