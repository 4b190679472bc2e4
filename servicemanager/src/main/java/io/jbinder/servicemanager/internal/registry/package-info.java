/** The manager itself. One monitor guards all of its state, and nothing waits for a peer while it is held. */
@NullMarked
package io.jbinder.servicemanager.internal.registry;

import org.jspecify.annotations.NullMarked;
