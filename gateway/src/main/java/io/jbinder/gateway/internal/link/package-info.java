/** One link to another gateway: the processes and objects behind it, and the calls that cross it. */
@NullMarked
package io.jbinder.gateway.internal.link;

import org.jspecify.annotations.NullMarked;
