/** Which users may do what with which names. */
@NullMarked
package io.jbinder.servicemanager.internal.policy;

import org.jspecify.annotations.NullMarked;
