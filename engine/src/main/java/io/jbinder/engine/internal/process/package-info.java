/** A process and its peers: where the parts are put together, and taken apart when either ends. */
@NullMarked
package io.jbinder.engine.internal.process;

import org.jspecify.annotations.NullMarked;
