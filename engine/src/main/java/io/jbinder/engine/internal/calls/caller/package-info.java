/** The caller's side of a call: sending it, waiting, serving nested calls meanwhile, and taking the reply. */
@NullMarked
package io.jbinder.engine.internal.calls.caller;

import org.jspecify.annotations.NullMarked;
