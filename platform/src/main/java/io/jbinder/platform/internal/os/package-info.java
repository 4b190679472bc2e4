/** The operating system, as far as the JDK does not reach it. Every system call of the library is made here. */
@NullMarked
package io.jbinder.platform.internal.os;

import org.jspecify.annotations.NullMarked;
