package io.jbinder.servicemanager.internal.config;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Turns the names of users and groups into numbers. Ids are unsigned. */
public final class Accounts {
    private static final Pattern NUMBER = Pattern.compile("[0-9]+");
    private static final Pattern NAME = Pattern.compile("[\\w][\\w.@$-]*");
    private static final long MAX_ID = 0xfffffffeL;
    private static final int ID_FIELD = 2;
    private static final int PRIMARY_GROUP_FIELD = 3;

    private Accounts() {}

    public static int uid(Line line, String user) {
        return id(line, "passwd", "user", user);
    }

    public static int gid(Line line, String group) {
        return id(line, "group", "group", group);
    }

    /** A user with no account has the group of the same number. */
    public static int primaryGid(int uid) {
        return find("passwd", ID_FIELD, Integer.toUnsignedString(uid))
                .map(fields -> Integer.parseUnsignedInt(fields[PRIMARY_GROUP_FIELD]))
                .orElse(uid);
    }

    private static int id(Line line, String database, String kind, String word) {
        if (NUMBER.matcher(word).matches()) {
            if (word.length() > 10 || Long.parseLong(word) > MAX_ID) {
                throw line.fault("the " + kind + " id " + word + " is above " + MAX_ID);
            }
            return Integer.parseUnsignedInt(word);
        }
        return Optional.of(word)
                .filter(NAME.asMatchPredicate())
                .flatMap(name -> find(database, 0, name))
                .map(fields -> Integer.parseUnsignedInt(fields[ID_FIELD]))
                .orElseThrow(() -> line.fault("there is no " + kind + " '" + word + "' on this machine"));
    }

    private static Optional<String[]> find(String database, int field, String value) {
        return Stream.<Supplier<String>>of(() -> local(database), () -> networked(database, value))
                .flatMap(source -> source.get().lines())
                .map(entry -> entry.split(":", -1))
                .filter(fields -> fields.length > PRIMARY_GROUP_FIELD && fields[field].equals(value))
                .findFirst();
    }

    private static String local(String database) {
        try {
            return Files.readString(Path.of("/etc", database), StandardCharsets.ISO_8859_1);
        } catch (IOException none) {
            return "";
        }
    }

    /** Accounts from LDAP and the like are known only to the C library. */
    private static String networked(String database, String key) {
        try (InputStream out =
                new ProcessBuilder("getent", database, key).start().getInputStream()) {
            return new String(out.readAllBytes(), StandardCharsets.ISO_8859_1);
        } catch (IOException none) {
            return "";
        }
    }
}
