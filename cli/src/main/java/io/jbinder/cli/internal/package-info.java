/** The {@code jbinder} command: its entry point, its list of subcommands, and how they fail. */
@NullMarked
package io.jbinder.cli.internal;

import org.jspecify.annotations.NullMarked;
