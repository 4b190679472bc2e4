/** Drivers, processes and the objects that they share. Start at {@link io.jbinder.engine.Driver}. */
@NullMarked
package io.jbinder.engine;

import org.jspecify.annotations.NullMarked;
