/** The Aeron peer. Only {@code AeronPeer}'s class loader can link these classes. */
@NullMarked
package io.jbinder.jmh.internal.aeron;

import org.jspecify.annotations.NullMarked;
