package io.jbinder.gateway.internal.net;

import io.jbinder.parcel.internal.text.Printable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A host and a TCP port. */
public record Address(String host, int port) {
    private static final Pattern FORM = Pattern.compile("(?:\\[([0-9A-Fa-f:.]+)]|([A-Za-z0-9._-]+)):([0-9]{1,5})");
    private static final int MAX_PORT = 65_535;

    /** Only a listener may have port 0, which stands for any. */
    public static Address parse(String text, boolean toListen) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("'" + Printable.of(text)
                    + "' is no address; expected HOST:PORT, such as prices.example:7443, 0.0.0.0:7443 or [::1]:7443");
        }
        int port = Integer.parseInt(parts.group(3));
        if (port > MAX_PORT || (port == 0 && !toListen)) {
            throw new IllegalArgumentException("The port of '" + text + "' must be from 1 to " + MAX_PORT);
        }
        return new Address(parts.group(1) != null ? parts.group(1) : parts.group(2), port);
    }

    /** Looks the host up anew. */
    InetSocketAddress resolve() throws IOException {
        InetSocketAddress found = new InetSocketAddress(host, port);
        if (found.isUnresolved()) {
            throw new IOException("the host " + host + " is unknown");
        }
        return found;
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
