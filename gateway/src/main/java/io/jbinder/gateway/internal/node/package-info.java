/** Puts a gateway together, and takes it apart. */
@NullMarked
package io.jbinder.gateway.internal.node;

import org.jspecify.annotations.NullMarked;
