/** The transport inside one JVM: a bell is a method call, and loopers park. */
@NullMarked
package io.jbinder.engine.internal.transport.embedded;

import org.jspecify.annotations.NullMarked;
