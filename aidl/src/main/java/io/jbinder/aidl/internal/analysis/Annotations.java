package io.jbinder.aidl.internal.analysis;

import io.jbinder.aidl.internal.analysis.AnnotationSchema.Place;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Value;
import io.jbinder.aidl.internal.syntax.AidlParser.AnnotationContext;
import io.jbinder.aidl.internal.syntax.AidlParser.ArgumentContext;
import io.jbinder.aidl.internal.syntax.Diagnostics;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import javax.lang.model.SourceVersion;

/** The annotations of one construct, checked against their schemas. */
final class Annotations {
    private static final Pattern JAVA_LITERAL =
            Pattern.compile("\"(?:[^\"\\\\\\n\\r]|\\\\[^u])*+\"|'(?:[^'\\\\\\n\\r]|\\\\[^u])'");
    private static final Pattern JAVA_ANNOTATION = Pattern.compile("@[\\w.$]++(\\([^;\"'\\\\/]*\\))?");

    private final Set<String> present = new HashSet<>();
    private final List<Argument> arguments = new ArrayList<>();
    private final Evaluator evaluator;
    private final Diagnostics diagnostics;

    private record Argument(String annotation, String parameter, Value value) {}

    Annotations(
            List<AnnotationContext> syntax, Place place, Symbol scope, Evaluator evaluator, Diagnostics diagnostics) {
        this.evaluator = evaluator;
        this.diagnostics = diagnostics;
        syntax.forEach(annotation -> read(annotation, place, scope));
    }

    boolean has(String annotation) {
        return present.contains(annotation);
    }

    boolean isTrue(String annotation, String parameter) {
        return arguments.contains(new Argument(annotation, parameter, Value.Integral.of(true)));
    }

    /** Every string given to the parameter, alone or in an array. */
    List<String> texts(String annotation, String parameter) {
        return arguments.stream()
                .filter(argument -> argument.annotation().equals(annotation)
                        && argument.parameter().equals(parameter))
                .flatMap(argument -> elementsOf(argument.value()).stream())
                .map(value -> ((Value.Text) value).value())
                .toList();
    }

    private static List<Value> elementsOf(Value value) {
        return value instanceof Value.Array array ? array.elements() : List.of(value);
    }

    private void read(AnnotationContext annotation, Place place, Symbol scope) {
        String name = annotation.ANNOTATION().getText().substring(1);
        AnnotationSchema schema = AnnotationSchema.BY_NAME.get(name);
        if (schema == null) {
            diagnostics.error(
                    annotation,
                    "unknown annotation @" + name + "; expected one of " + listOf(AnnotationSchema.BY_NAME.keySet()));
        } else if (!schema.places().contains(place)) {
            String places = listOf(schema.places()).toLowerCase(Locale.ROOT).replace('_', ' ');
            diagnostics.error(annotation, "@" + name + " cannot stand here; it is for: " + places);
        } else if (!present.add(name) && !name.equals("JavaPassthrough")) {
            diagnostics.error(annotation, "@" + name + " is repeated");
        } else if (schema.needsArgument() && annotation.argument().isEmpty()) {
            diagnostics.error(
                    annotation,
                    "expected an argument: " + listOf(schema.parameters().keySet()));
        } else if (!schema.parameters().isEmpty()) {
            Set<String> given = new HashSet<>();
            annotation.argument().forEach(argument -> read(argument, name, schema, given, scope));
        }
    }

    private void read(
            ArgumentContext argument, String annotation, AnnotationSchema schema, Set<String> given, Symbol scope) {
        int last = argument.expression().size() - 1;
        String parameter = last == 0 ? "value" : argument.expression(0).getText();
        Type type = schema.parameters().get(parameter);
        if (type == null) {
            diagnostics.error(
                    argument,
                    "@" + annotation + " has no parameter '" + parameter + "'; expected "
                            + listOf(schema.parameters().keySet()));
        } else if (!given.add(parameter)) {
            diagnostics.error(argument, "'" + parameter + "' is repeated");
        } else {
            evaluator.evaluate(argument.expression(last), type, scope).ifPresent(value -> {
                String expected = expectation(annotation, value);
                if (expected.isEmpty()) {
                    arguments.add(new Argument(annotation, parameter, value));
                } else {
                    diagnostics.error(argument.expression(last), "expected " + expected);
                }
            });
        }
    }

    /** What the value should have been, or "" if it is right. */
    private static String expectation(String annotation, Value value) {
        String text = value instanceof Value.Text given ? given.value() : "";
        return switch (annotation) {
            case "Backing" -> text.matches("byte|int|long") ? "" : "\"byte\", \"int\" or \"long\"";
            case "Descriptor" -> text.isEmpty() ? "a descriptor that is not empty" : "";
            case "EnforcePermission" -> elementsOf(value).isEmpty() ? "at least one permission" : "";
            case "JavaPassthrough" -> isOneJavaAnnotation(text) ? "" : "one Java annotation, such as \"@a.B(c=1)\"";
            default -> "";
        };
    }

    /** The one string that becomes code must not be able to become any other code. */
    private static boolean isOneJavaAnnotation(String text) {
        String code = JAVA_LITERAL.matcher(text).replaceAll("");
        int depth = 0;
        for (int i = 0; i < code.length(); i++) {
            depth += code.charAt(i) == '(' ? 1 : 0;
            if (code.charAt(i) == ')' && --depth == 0 && i != code.length() - 1) {
                return false;
            }
        }
        return depth == 0
                && SourceVersion.isName(text.replaceAll("(?s)^@|\\(.*", ""))
                && JAVA_ANNOTATION.matcher(code).matches()
                && text.matches("(?s)@[\\w.$]++(\\(.*\\))?");
    }

    private static String listOf(Set<?> names) {
        return String.join(
                ", ", new TreeSet<>(names.stream().map(String::valueOf).toList()));
    }
}
