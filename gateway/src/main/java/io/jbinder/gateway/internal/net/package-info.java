/** Listening and connecting; the only code that knows gRPC and Netty. */
@NullMarked
package io.jbinder.gateway.internal.net;

import org.jspecify.annotations.NullMarked;
