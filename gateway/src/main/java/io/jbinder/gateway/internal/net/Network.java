package io.jbinder.gateway.internal.net;

import io.jbinder.gateway.internal.trust.Tls;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What listening and connecting have in common.
 *
 * @param tls null for plain text
 * @param maxMessage the size of the largest message that a peer may send
 */
public record Network(Loop loop, @Nullable Tls tls, int maxMessage, Duration silence, Consumer<String> log) {}
