/** What happened, for those who look: the log of recent calls, and JFR events. */
@NullMarked
package io.jbinder.engine.internal.journal;

import org.jspecify.annotations.NullMarked;
