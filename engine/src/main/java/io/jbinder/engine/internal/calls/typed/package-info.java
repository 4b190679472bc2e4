/** What stubs and proxies of Java interfaces need at run time. */
@NullMarked
package io.jbinder.engine.internal.calls.typed;

import org.jspecify.annotations.NullMarked;
