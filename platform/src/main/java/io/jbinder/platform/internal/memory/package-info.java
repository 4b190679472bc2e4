/** Raw memory, through whichever door this JDK leaves open. */
@NullMarked
package io.jbinder.platform.internal.memory;

import org.jspecify.annotations.NullMarked;
