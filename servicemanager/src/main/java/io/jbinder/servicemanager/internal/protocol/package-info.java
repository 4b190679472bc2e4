/** What the manager, its clients and the hosts of bound services say to each other. */
@NullMarked
package io.jbinder.servicemanager.internal.protocol;

import org.jspecify.annotations.NullMarked;
