/** The way out to one peer: its region, its oneway budget, its ring, and the wait for room in them. */
@NullMarked
package io.jbinder.engine.internal.send;

import org.jspecify.annotations.NullMarked;
