/**
 * Lets processes use the machine one at a time. A player writes a byte to the referee's socket when it is ready to
 * stand aside, and goes on when it gets one back. Its byte is 0, or the milliseconds that its JIT has worked since the
 * last one. Builds of different ages meet on this protocol, so it never changes.
 */
@NullMarked
package io.jbinder.perf.internal.turns;

import org.jspecify.annotations.NullMarked;
