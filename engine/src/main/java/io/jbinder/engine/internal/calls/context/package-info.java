/** What goes with a call for the application's sake: metadata, and the interceptors that see it. Both sides use it. */
@NullMarked
package io.jbinder.engine.internal.calls.context;

import org.jspecify.annotations.NullMarked;
