/** The way in from one peer: from slot or ring, through a queue if need be, to a handler, and its reply back. */
@NullMarked
package io.jbinder.engine.internal.receive;

import org.jspecify.annotations.NullMarked;
