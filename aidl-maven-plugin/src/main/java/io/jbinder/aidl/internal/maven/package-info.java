/** The goals of the Maven plugin. */
@NullMarked
package io.jbinder.aidl.internal.maven;

import org.jspecify.annotations.NullMarked;
