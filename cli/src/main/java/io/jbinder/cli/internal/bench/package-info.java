/** {@code jbinder bench}. */
@NullMarked
package io.jbinder.cli.internal.bench;

import org.jspecify.annotations.NullMarked;
