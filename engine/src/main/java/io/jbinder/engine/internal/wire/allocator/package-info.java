/** Best-fit allocation. All of its state is private to one process; none lives in the memory that it manages. */
@NullMarked
package io.jbinder.engine.internal.wire.allocator;

import org.jspecify.annotations.NullMarked;
