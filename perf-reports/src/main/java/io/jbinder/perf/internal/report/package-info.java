/** The HTML report and the static chart of ratios. */
@NullMarked
package io.jbinder.perf.internal.report;

import org.jspecify.annotations.NullMarked;
