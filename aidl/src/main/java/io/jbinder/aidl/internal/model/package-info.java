/** What an interface means, whether it was written in AIDL or in Java. */
@NullMarked
package io.jbinder.aidl.internal.model;

import org.jspecify.annotations.NullMarked;
