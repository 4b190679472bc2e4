package io.jbinder.servicemanager.internal.init;

import io.jbinder.servicemanager.internal.config.Findings;
import io.jbinder.servicemanager.internal.config.Line;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Warns of statements that are legal, and are unlikely to do what their author means. */
final class RcPitfalls {
    /** Two forgotten quotes pair up, and what stands between them is lost to its service. */
    private static final Pattern SWALLOWED =
            Pattern.compile("\n\\h*+((?:service|user|group|setenv|interface|capabilities|rlimit|priority)\\h)");

    /** The dot tells one of Android's properties from a variable that is meant for a shell. */
    private static final Pattern PROPERTY = Pattern.compile("\\$\\{(\\w++\\.[\\w.@-]++)");

    private RcPitfalls() {}

    static void check(Line line, Findings findings) {
        find(SWALLOWED, line)
                .ifPresent(keyword -> findings.warn(
                        line,
                        "a quote runs over a '" + keyword.strip()
                                + "' line, which is then only text; is a \" missing?"));
        if (line.keyword().equals("service")) {
            find(PROPERTY, line)
                    .ifPresent(name -> findings.warn(
                            line, "there are no properties, so the command gets ${" + name + "} as it is written"));
        }
    }

    private static Optional<String> find(Pattern pattern, Line line) {
        return line.words().stream()
                .map(pattern::matcher)
                .filter(Matcher::find)
                .map(found -> found.group(1))
                .findFirst();
    }
}
