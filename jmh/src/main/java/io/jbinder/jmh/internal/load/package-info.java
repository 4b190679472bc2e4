/** The fixed-rate load generator, and the curves that it draws. */
@NullMarked
package io.jbinder.jmh.internal.load;

import org.jspecify.annotations.NullMarked;
