/** One run of the AIDL compiler, for the command and the Maven plugin. */
@NullMarked
package io.jbinder.aidl.internal.compiler;

import org.jspecify.annotations.NullMarked;
