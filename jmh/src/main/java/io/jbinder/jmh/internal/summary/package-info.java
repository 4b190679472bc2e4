/** The tables of a finished run, for the terminal and for the manual. */
@NullMarked
package io.jbinder.jmh.internal.summary;

import org.jspecify.annotations.NullMarked;
