/** A process's side of its dealings with the manager, and with that manager's successors. */
@NullMarked
package io.jbinder.servicemanager.internal.client;

import org.jspecify.annotations.NullMarked;
