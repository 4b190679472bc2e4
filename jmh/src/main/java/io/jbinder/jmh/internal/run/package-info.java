/** Runs suites in rounds, in a JVM that cleans up after itself whatever becomes of its parent. */
@NullMarked
package io.jbinder.jmh.internal.run;

import org.jspecify.annotations.NullMarked;
