/** The {@code jbinder perf} commands. */
@NullMarked
package io.jbinder.cli.internal.perf;

import org.jspecify.annotations.NullMarked;
