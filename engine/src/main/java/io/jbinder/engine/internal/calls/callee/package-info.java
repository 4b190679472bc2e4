/** The callee's side of a call: from slot or ring, through a queue if need be, to a handler, and its reply back. */
@NullMarked
package io.jbinder.engine.internal.calls.callee;

import org.jspecify.annotations.NullMarked;
