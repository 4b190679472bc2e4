/** Values that are written and read where they travel, with no parcel in between. */
@NullMarked
package io.jbinder.parcel.internal.slot;

import org.jspecify.annotations.NullMarked;
