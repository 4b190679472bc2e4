/**
 * What two processes share: a segment of memory in each direction, and a link for bells, descriptors and hang-up.
 *
 * <p>A segment has one writer, and the kernel holds its reader to that. So a process can trust all that it wrote, and
 * nothing that it reads from the other segment: each such value is read once, then checked.
 */
@NullMarked
package io.jbinder.engine.internal.wire;

import org.jspecify.annotations.NullMarked;
