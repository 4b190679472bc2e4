/** Handle 0: names and their access rules, and services that are started or bound on demand. */
@NullMarked
package io.jbinder.servicemanager;

import org.jspecify.annotations.NullMarked;
