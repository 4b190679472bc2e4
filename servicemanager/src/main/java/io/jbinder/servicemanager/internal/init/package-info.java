/** The service part of Android's init: .rc files, and the supervision of the processes that they describe. */
@NullMarked
package io.jbinder.servicemanager.internal.init;

import org.jspecify.annotations.NullMarked;
