/** The parts of an endpoint: finding stubs and services, and running child JVMs. */
@NullMarked
package io.jbinder.servicemanager.internal.endpoint;

import org.jspecify.annotations.NullMarked;
