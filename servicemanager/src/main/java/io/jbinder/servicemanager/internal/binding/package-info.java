/** Bound services. The manager only tells a client which process hosts a package, and starts it. The rest is between
 * client and host, so a binding outlives the manager. */
@NullMarked
package io.jbinder.servicemanager.internal.binding;

import org.jspecify.annotations.NullMarked;
