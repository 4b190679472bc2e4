/** All that the service manager, the gateway and the tools know of the engine beyond its public API. */
@NullMarked
package io.jbinder.engine.internal.seam;

import org.jspecify.annotations.NullMarked;
