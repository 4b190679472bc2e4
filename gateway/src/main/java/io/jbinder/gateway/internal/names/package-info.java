/** Which names are offered over a link, and how those that arrive get into the service manager. */
@NullMarked
package io.jbinder.gateway.internal.names;

import org.jspecify.annotations.NullMarked;
