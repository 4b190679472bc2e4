/**
 * {@code Flow.Publisher} across processes. A {@link StreamSource} stands for the publisher, and a {@link
 * RemotePublisher} for it elsewhere. Each subscription is a {@link StreamSender} and a {@link StreamReceiver}, which
 * exchange {@link Messages}.
 */
@NullMarked
package io.jbinder.engine.internal.calls.stream;

import org.jspecify.annotations.NullMarked;
