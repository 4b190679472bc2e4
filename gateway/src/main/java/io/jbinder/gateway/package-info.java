/** The gateway, which joins the worlds of two hosts. */
@NullMarked
package io.jbinder.gateway;

import org.jspecify.annotations.NullMarked;
