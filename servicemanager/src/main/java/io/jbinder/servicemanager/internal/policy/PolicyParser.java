package io.jbinder.servicemanager.internal.policy;

import io.jbinder.platform.internal.os.Self;
import io.jbinder.servicemanager.internal.config.Accounts;
import io.jbinder.servicemanager.internal.config.Findings;
import io.jbinder.servicemanager.internal.config.Line;
import io.jbinder.servicemanager.internal.protocol.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the statements of a policy file. Whatever it does not understand is a fault, never skipped. */
final class PolicyParser {
    private static final String VERSION = "1";
    private static final int MAX_RULES = 65_536;
    private static final Pattern RANGE = Pattern.compile("([0-9]+)-([0-9]+)");

    private final List<Policy.Rule> rules = new ArrayList<>();
    private final List<Policy.Users> isolated = new ArrayList<>();

    Policy parse(List<Line> lines, Findings findings) {
        for (int i = 0; i < lines.size() && rules.size() <= MAX_RULES; i++) {
            Line line = lines.get(i);
            findings.attempt(() -> statement(line));
        }
        return new Policy(rules, isolated);
    }

    private void statement(Line line) {
        switch (line.keyword()) {
            case "version" -> checkVersion(line);
            case "allow" -> allow(line);
            case "isolated" ->
                line.arguments(1, Integer.MAX_VALUE, "isolated USERS...")
                        .forEach(list -> isolated.addAll(users(line, list)));
            default ->
                throw line.fault("unknown statement '" + line.keyword() + "'; expected allow, isolated or version");
        }
    }

    private static void checkVersion(Line line) {
        String version = line.arguments(1, 1, "version " + VERSION).get(0);
        if (!version.equals(VERSION)) {
            throw line.fault("this release reads version " + VERSION + " of the format, not '" + version + "'");
        }
    }

    private void allow(Line line) {
        List<String> words = line.arguments(3, Integer.MAX_VALUE, "allow USERS PERMISSIONS NAMES...");
        List<Policy.Users> users = users(line, words.get(0));
        Set<Permission> permissions = EnumSet.noneOf(Permission.class);
        items(line, words.get(1)).forEach(word -> permissions.add(permission(line, word)));
        for (String pattern : words.subList(2, words.size())) {
            boolean isPrefix = pattern.endsWith("*");
            String text = isPrefix ? pattern.substring(0, pattern.length() - 1) : pattern;
            if (!pattern.equals("*") && !Names.isValid(text)) {
                throw line.fault("'" + pattern + "' is not a name (" + Names.RULE + "), or the start of one and a *");
            }
            users.forEach(range -> rules.add(new Policy.Rule(range, permissions, text, isPrefix)));
            if (rules.size() > MAX_RULES) {
                throw line.fault("more than " + MAX_RULES + " pairs of user and name");
            }
        }
    }

    private static Permission permission(Line line, String word) {
        return Arrays.stream(Permission.values())
                .filter(permission -> permission.word().equals(word))
                .findFirst()
                .orElseThrow(() ->
                        line.fault("unknown permission '" + word + "'; expected add, find, list, replace or inspect"));
    }

    private static List<Policy.Users> users(Line line, String list) {
        return items(line, list).stream().map(word -> range(line, word)).toList();
    }

    private static Policy.Users range(Line line, String word) {
        if (word.equals("*")) {
            return Policy.Users.ALL;
        }
        Matcher range = RANGE.matcher(word);
        if (!range.matches()) {
            return Policy.Users.only(word.equals("@manager") ? Self.UID : Accounts.uid(line, word));
        }
        long first = Integer.toUnsignedLong(Accounts.uid(line, range.group(1)));
        long last = Integer.toUnsignedLong(Accounts.uid(line, range.group(2)));
        if (first > last) {
            throw line.fault("the range " + word + " is empty");
        }
        return new Policy.Users(first, last);
    }

    private static List<String> items(Line line, String list) {
        List<String> items = List.of(list.split(",", -1));
        if (items.contains("")) {
            throw line.fault("'" + list + "' has an empty item; write lists with commas and no spaces");
        }
        return items;
    }
}
