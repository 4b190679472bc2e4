/** Stretches of memory with an owner and a lifetime. */
@NullMarked
package io.jbinder.platform.internal.arena;

import org.jspecify.annotations.NullMarked;
