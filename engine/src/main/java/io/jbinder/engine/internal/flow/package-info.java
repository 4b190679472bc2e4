/**
 * One peer, and the room in its channel: the ring, the region and the budgets, and the wait for room in them. It knows
 * nothing of objects, handlers or the pool.
 */
@NullMarked
package io.jbinder.engine.internal.flow;

import org.jspecify.annotations.NullMarked;
