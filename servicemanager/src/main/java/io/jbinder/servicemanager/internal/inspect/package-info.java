/** What a process shows to the stats, trace and dumpsys commands. */
@NullMarked
package io.jbinder.servicemanager.internal.inspect;

import org.jspecify.annotations.NullMarked;
