/**
 * Objects across processes: nodes where they live, references where they are held.
 *
 * <p>The owner counts each time that it hands a node to a holder, and the holder gives the same count back, so a
 * release that crosses a new arrival does no harm. No command is sent under a table's lock, since in an embedded
 * world that would run the peer's side under it too.
 */
@NullMarked
package io.jbinder.engine.internal.objects;

import org.jspecify.annotations.NullMarked;
