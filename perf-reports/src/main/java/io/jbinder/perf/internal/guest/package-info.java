/**
 * What runs inside the JVMs of somebody else's JMH jar. It is compiled for Java 8, calls only what JMH has had since
 * 1.0, and uses nothing else of ours. It has no nested classes, since it is copied out class by class.
 */
@NullMarked
package io.jbinder.perf.internal.guest;

import org.jspecify.annotations.NullMarked;
