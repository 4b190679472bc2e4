/** The threads that serve: how they find work, when they sleep, and when there are more of them. */
@NullMarked
package io.jbinder.engine.internal.pool;

import org.jspecify.annotations.NullMarked;
