/** Text that came from a peer. */
@NullMarked
package io.jbinder.parcel.internal.text;

import org.jspecify.annotations.NullMarked;
