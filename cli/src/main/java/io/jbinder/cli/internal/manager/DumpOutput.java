package io.jbinder.cli.internal.manager;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/** Where {@code dumpsys} puts what it finds. Facts, lines, dumps and failures come between a begin and an end. */
interface DumpOutput {
    void list(List<String> names, Set<String> skipped);

    void missing(String name);

    void begin(String name);

    /** Something that the tool found out, as a value and as a line of text. */
    void fact(String key, Object value, String text);

    /** A line of a dump. */
    void line(String text);

    /** The service's own output, up to its end. */
    void copy(InputStream dump) throws IOException;

    void timedOut(String name, Duration timeout);

    void failed(String name, String cause);

    void end(String name, Duration elapsed);

    void finish();
}
