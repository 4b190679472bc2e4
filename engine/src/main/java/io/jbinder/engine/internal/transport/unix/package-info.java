/** The transport between JVMs: Unix sockets in a directory, sealed memory files, and epoll. */
@NullMarked
package io.jbinder.engine.internal.transport.unix;

import org.jspecify.annotations.NullMarked;
