/** Certificates, and who a peer is to the services of this world. */
@NullMarked
package io.jbinder.gateway.internal.trust;

import org.jspecify.annotations.NullMarked;
