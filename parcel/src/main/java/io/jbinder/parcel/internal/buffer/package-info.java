/** The memory and the object table behind a parcel, and the seam through which the engine lends it memory. */
@NullMarked
package io.jbinder.parcel.internal.buffer;

import org.jspecify.annotations.NullMarked;
