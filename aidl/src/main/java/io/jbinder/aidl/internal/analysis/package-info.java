/** From parse trees to the model: names, constant expressions and the rules of AIDL. */
@NullMarked
package io.jbinder.aidl.internal.analysis;

import org.jspecify.annotations.NullMarked;
