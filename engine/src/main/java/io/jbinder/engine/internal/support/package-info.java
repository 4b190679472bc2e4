/** Small things that know nothing of calls. */
@NullMarked
package io.jbinder.engine.internal.support;

import org.jspecify.annotations.NullMarked;
