/** JBinder's side of the benchmarks: the service, its payload and its callers. */
@NullMarked
package io.jbinder.jmh.internal.binder;

import org.jspecify.annotations.NullMarked;
