/** Parts that the manager, its clients and the hosts of bound services all use. */
@NullMarked
package io.jbinder.servicemanager.internal.support;

import org.jspecify.annotations.NullMarked;
