/** The service manager as a daemon, and the commands that look at its world. */
@NullMarked
package io.jbinder.cli.internal.manager;

import org.jspecify.annotations.NullMarked;
