/** What a benchmark run is, and the files that stand beside its JMH results. */
@NullMarked
package io.jbinder.perf.internal.run;

import org.jspecify.annotations.NullMarked;
