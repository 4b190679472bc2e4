/** Tables and figures for the terminal, Markdown and JSON. */
@NullMarked
package io.jbinder.perf.internal.print;

import org.jspecify.annotations.NullMarked;
