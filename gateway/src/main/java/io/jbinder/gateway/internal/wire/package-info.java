/** What two gateways say to each other, and its bytes. */
@NullMarked
package io.jbinder.gateway.internal.wire;

import org.jspecify.annotations.NullMarked;
