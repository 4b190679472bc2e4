/** The transports that JBinder is measured against, each with its fastest settings. */
@NullMarked
package io.jbinder.jmh.internal.peer;

import org.jspecify.annotations.NullMarked;
