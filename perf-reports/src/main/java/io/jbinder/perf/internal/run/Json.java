package io.jbinder.perf.internal.run;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A JSON value that knows where it came from, so that every complaint names the file and the place. */
public final class Json {
    /** The version of our own files. Raise it only for a change that older readers would get wrong. */
    private static final int FORMAT = 1;

    // Old JMH versions wrote a bare NaN, and left backslashes and line breaks in strings unescaped.
    private static final JsonMapper MAPPER = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS, JsonReadFeature.ALLOW_BACKSLASH_ESCAPING_ANY_CHARACTER)
            .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();
    private static final ObjectWriter PRETTY = MAPPER.writer(new DefaultPrettyPrinter(
                    Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER))
            .withObjectIndenter(new DefaultIndenter("  ", "\n")));

    private final JsonNode node;
    private final @Nullable Json parent;
    private final String step;

    private Json(JsonNode node, @Nullable Json parent, String step) {
        this.node = node;
        this.parent = parent;
        this.step = step;
    }

    public static Json read(Path file) {
        return parse(file, TextFiles.read(file));
    }

    public static Json parse(Path file, String text) {
        try {
            return new Json(MAPPER.readTree(text), null, file + ": $");
        } catch (StreamConstraintsException e) {
            throw new BadInputException(file + ": the JSON is nested too deeply, or a value is too long", e);
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            String line = at == null ? "" : " at line " + at.getLineNr();
            boolean atEnd = at != null && isAtOpenEnd(at, text.stripTrailing());
            throw new BadInputException(
                    atEnd
                            ? file + ": truncated: the JSON breaks off" + line
                            : file + ": not valid JSON" + line + ": " + e.getOriginalMessage(),
                    e);
        }
    }

    /** In a half-written word or number the parser does not point at the very end, so the last line counts too. */
    private static boolean isAtOpenEnd(JsonLocation at, String text) {
        boolean closed = text.endsWith("]") || text.endsWith("}");
        return at.getCharOffset() >= text.length()
                || (!closed && at.getLineNr() >= text.lines().count());
    }

    public static ObjectNode object() {
        return MAPPER.createObjectNode();
    }

    /** The root of one of our own files. */
    public static ObjectNode versioned() {
        return object().put("format", FORMAT);
    }

    public static JsonNode tree(Object value) {
        return MAPPER.valueToTree(value);
    }

    /** A computed figure for output: six digits, or null if it is not finite. */
    public static @Nullable Double figure(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).round(new MathContext(6)).doubleValue()
                : null;
    }

    /** Pure ASCII, so that it survives standard output in any locale. */
    public static String pretty(JsonNode node) {
        try {
            return PRETTY.with(JsonWriteFeature.ESCAPE_NON_ASCII).writeValueAsString(node) + "\n";
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Checks that this is the root of one of our own files, in a version that we know. */
    public Json checkVersion() {
        int format = get("format").integer();
        if (format != FORMAT) {
            throw get("format").bad("is " + format + ", and this release reads format " + FORMAT);
        }
        return this;
    }

    public Json get(String name) {
        return new Json(node.path(name), this, "." + name);
    }

    public boolean isPresent() {
        return !node.isMissingNode() && !node.isNull();
    }

    public boolean isList() {
        return node.isArray();
    }

    /** The elements of a list; none if it is absent. */
    public List<Json> list() {
        if (isPresent() && !node.isArray()) {
            throw expected("a list");
        }
        return IntStream.range(0, node.size())
                .mapToObj(i -> new Json(node.get(i), this, "[" + i + "]"))
                .toList();
    }

    /** The fields of an object in their order; none if it is absent. */
    public <T> Map<String, T> fields(Function<Json, T> reader) {
        if (isPresent() && !node.isObject()) {
            throw expected("an object");
        }
        Map<String, T> fields = new LinkedHashMap<>();
        node.fieldNames().forEachRemaining(name -> fields.put(name, reader.apply(get(name))));
        return fields;
    }

    public String text() {
        if (!isPresent() || !node.isValueNode()) {
            throw expected("text");
        }
        return node.asText();
    }

    public String text(String fallback) {
        return isPresent() ? text() : fallback;
    }

    public double number() {
        return node.isNumber()
                ? node.doubleValue()
                : Numbers.parse(node.asText()).orElseThrow(() -> expected("a number, without thousands separators"));
    }

    public double number(double fallback) {
        return isPresent() ? number() : fallback;
    }

    public int integer() {
        double value = number();
        if (value != (int) value) {
            throw expected("a whole number");
        }
        return (int) value;
    }

    public int integer(int fallback) {
        return isPresent() ? integer() : fallback;
    }

    public boolean flag() {
        if (isPresent() && !node.isBoolean()) {
            throw expected("true or false");
        }
        return node.asBoolean();
    }

    public BadInputException bad(String problem) {
        return new BadInputException(place() + " " + problem);
    }

    private BadInputException expected(String what) {
        return bad(isPresent() ? "should be " + what : "is missing");
    }

    private String place() {
        return parent == null ? step : parent.place() + step;
    }
}
