/** From annotated Java interfaces to the model. */
@NullMarked
package io.jbinder.aidl.internal.processor;

import org.jspecify.annotations.NullMarked;
