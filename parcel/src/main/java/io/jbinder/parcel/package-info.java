/** What travels in a call: {@link io.jbinder.parcel.Parcel}, the types it carries, and the exceptions it reports. */
@NullMarked
package io.jbinder.parcel;

import org.jspecify.annotations.NullMarked;
