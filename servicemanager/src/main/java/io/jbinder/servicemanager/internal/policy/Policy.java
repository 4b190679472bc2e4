package io.jbinder.servicemanager.internal.policy;

import io.jbinder.platform.internal.os.Self;
import io.jbinder.servicemanager.internal.config.ConfigException;
import io.jbinder.servicemanager.internal.config.ConfigFile;
import io.jbinder.servicemanager.internal.config.Findings;
import io.jbinder.servicemanager.internal.config.Line;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Allows what one of its rules allows, and nothing else. Immutable. */
public final class Policy {
    /** A range of unsigned uids, with both ends. */
    record Users(long first, long last) {
        static final Users ALL = new Users(0, Long.MAX_VALUE);

        static Users only(int uid) {
            return new Users(Integer.toUnsignedLong(uid), Integer.toUnsignedLong(uid));
        }

        boolean has(int uid) {
            return first <= Integer.toUnsignedLong(uid) && Integer.toUnsignedLong(uid) <= last;
        }
    }

    /** The text is a whole name, or the start of names. */
    record Rule(Users users, Set<Permission> permissions, String text, boolean isPrefix) {
        boolean grants(int uid, Permission permission) {
            return users.has(uid) && permissions.contains(permission);
        }

        boolean covers(String name) {
            return isPrefix ? name.startsWith(text) : name.equals(text);
        }
    }

    private final List<Rule> rules;
    private final List<Users> isolated;

    Policy(List<Rule> rules, List<Users> isolated) {
        this.rules = List.copyOf(rules);
        this.isolated = List.copyOf(isolated);
    }

    /** The policy of a manager that is given none. Taking a name from another user always needs a file that says so. */
    public static Policy standard() {
        Set<Permission> all = EnumSet.complementOf(EnumSet.of(Permission.REPLACE));
        return new Policy(
                List.of(new Rule(Users.only(Self.UID), all, "", true), new Rule(Users.only(0), all, "", true)),
                List.of());
    }

    /** Throws {@link ConfigException} with the first fault. */
    public static Policy read(Path file) {
        Findings findings = new Findings();
        Policy policy = read(file, findings);
        findings.requireNoFault();
        return policy;
    }

    /** Reads the file to its end. If that finds a fault, the result must not be used. */
    public static Policy read(Path file, Findings findings) {
        List<Line> lines = new ArrayList<>();
        findings.attempt(() -> lines.addAll(ConfigFile.read(file, findings)));
        return new PolicyParser().parse(lines, findings);
    }

    /** Only a rule for every name covers the empty one. */
    public boolean allows(int uid, Permission permission, String name) {
        for (Rule rule : rules) {
            if (rule.grants(uid, permission) && rule.covers(name)) {
                return true;
            }
        }
        return false;
    }

    public boolean allowsForSomeName(int uid, Permission permission) {
        return rules.stream().anyMatch(rule -> rule.grants(uid, permission));
    }

    public boolean isIsolated(int uid) {
        return !isolated.isEmpty() && isolated.stream().anyMatch(users -> users.has(uid));
    }
}
