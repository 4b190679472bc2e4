/** From the bytes of an AIDL file to its parse tree, and errors that point into the file. */
@NullMarked
package io.jbinder.aidl.internal.syntax;

import org.jspecify.annotations.NullMarked;
