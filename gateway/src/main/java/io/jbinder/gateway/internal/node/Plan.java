package io.jbinder.gateway.internal.node;

import io.jbinder.gateway.internal.names.Patterns;
import io.jbinder.gateway.internal.net.Address;
import io.jbinder.gateway.internal.trust.Tls;
import io.jbinder.gateway.internal.trust.Users;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a gateway is to do, checked.
 *
 * @param tls null for plain text
 */
public record Plan(
        @Nullable Address listen,
        List<Address> connect,
        Patterns exported,
        Patterns imported,
        @Nullable Tls tls,
        Users users,
        Duration silence,
        Consumer<String> log) {}
