/** What policy and .rc files share: encodings, words, errors and user names. */
@NullMarked
package io.jbinder.servicemanager.internal.config;

import org.jspecify.annotations.NullMarked;
