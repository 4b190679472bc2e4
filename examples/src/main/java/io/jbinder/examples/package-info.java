/** Programs to copy from. Each runs by itself, and the build checks what it prints. */
@NullMarked
package io.jbinder.examples;

import org.jspecify.annotations.NullMarked;
