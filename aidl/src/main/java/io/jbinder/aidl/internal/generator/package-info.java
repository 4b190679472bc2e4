/** From the model to Java source. */
@NullMarked
package io.jbinder.aidl.internal.generator;

import org.jspecify.annotations.NullMarked;
