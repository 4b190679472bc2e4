/** The command that runs the AIDL compiler. */
@NullMarked
package io.jbinder.cli.internal.aidl;

import org.jspecify.annotations.NullMarked;
