/** Android's byte layout for each kind of value. */
@NullMarked
package io.jbinder.parcel.internal.codec;

import org.jspecify.annotations.NullMarked;
