/** How processes find each other, connect and sleep: the only things in which the drivers differ. */
@NullMarked
package io.jbinder.engine.internal.transport;

import org.jspecify.annotations.NullMarked;
