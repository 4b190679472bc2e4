/** What a benchmark runs on: its folders, the JVMs that it calls, and the work that every transport does. */
@NullMarked
package io.jbinder.jmh.internal.rig;

import org.jspecify.annotations.NullMarked;
