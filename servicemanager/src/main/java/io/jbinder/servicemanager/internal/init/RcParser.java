package io.jbinder.servicemanager.internal.init;

import io.jbinder.servicemanager.internal.config.Accounts;
import io.jbinder.servicemanager.internal.config.Line;
import io.jbinder.servicemanager.internal.protocol.Names;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads the statements of an .rc file. A statement belongs to the section above it; indentation means nothing. */
final class RcParser {
    private static final int ANY = Integer.MAX_VALUE;
    private static final int MAX_SERVICES = 1024;
    private static final Pattern SERVICE_NAME = Pattern.compile("[A-Za-z0-9_.@:-]{1,127}");

    private final RcFile rc = new RcFile();
    private final Map<String, Line> declarations = new HashMap<>();
    private Consumer<Line> section = RcParser::outsideSection;

    RcFile parse(List<Line> lines) {
        for (Line line : lines) {
            switch (line.keyword()) {
                case "service" -> beginService(line);
                case "on" -> beginAction(line);
                case "import" -> {
                    warn(line, "'import' is ignored; put all services in one file");
                    section = RcParser::outsideSection;
                }
                default -> section.accept(line);
            }
        }
        rc.onInit.forEach(this::checkTarget);
        rc.services.values().forEach(service -> service.onRestart.forEach(this::checkTarget));
        return rc;
    }

    private void beginService(Line line) {
        List<String> words = line.arguments(2, ANY, "service NAME COMMAND...");
        String name = words.get(0);
        if (!SERVICE_NAME.matcher(name).matches()) {
            throw line.fault("invalid service name '" + name + "': use up to 127 of A-Z a-z 0-9 _ - . @ :");
        }
        if (words.get(1).isEmpty()) {
            throw line.fault("the command is empty");
        }
        RcService service = new RcService(line, name, words.subList(1, words.size()));
        RcService earlier = rc.services.putIfAbsent(name, service);
        if (earlier != null) {
            throw line.fault("the service '" + name + "' is already defined on line " + earlier.line.number());
        }
        if (rc.services.size() > MAX_SERVICES) {
            throw line.fault("more than " + MAX_SERVICES + " services");
        }
        section = option -> option(service, option);
    }

    private void beginAction(Line line) {
        List<String> trigger = line.arguments(1, ANY, "on TRIGGER");
        if (trigger.equals(List.of("init"))) {
            section = command -> command(command, Set.of("start", "class_start"), rc.onInit);
        } else {
            warn(line, "'on " + String.join(" ", trigger) + "' is ignored: the only trigger is 'init'");
            section = RcParser::checkIsCommand;
        }
    }

    private void option(RcService service, Line line) {
        switch (line.keyword()) {
            case "class" -> service.classes = line.arguments(1, ANY, "class NAME...");
            case "user" ->
                service.uid =
                        Accounts.uid(line, line.arguments(1, 1, "user NAME").get(0));
            case "group" ->
                service.gids = line.arguments(1, ANY, "group NAME...").stream()
                        .map(group -> Accounts.gid(line, group))
                        .toList();
            case "setenv" -> setenv(service, line);
            case "disabled" -> service.disabled = flag(line);
            case "oneshot" -> service.oneshot = flag(line);
            case "critical" -> critical(service, line);
            case "interface" -> declare(service, line);
            case "onrestart" -> {
                Line command = new Line(line.file(), line.number(), line.arguments(1, ANY, "onrestart COMMAND"));
                command(command, Set.of("restart", "class_restart"), service.onRestart);
            }
            default -> {
                if (!AndroidWords.OPTIONS.contains(line.keyword())) {
                    throw line.fault("unknown service option '" + line.keyword() + "'");
                }
                warn(line, "'" + line.keyword() + "' only means something on Android, and is ignored");
            }
        }
    }

    private static boolean flag(Line line) {
        line.arguments(0, 0, line.keyword());
        return true;
    }

    private static void setenv(RcService service, Line line) {
        List<String> words = line.arguments(2, 2, "setenv NAME VALUE");
        if (words.get(0).isEmpty() || words.get(0).contains("=")) {
            throw line.fault("invalid variable name '" + words.get(0) + "'");
        }
        service.environment.put(words.get(0), words.get(1));
    }

    private void critical(RcService service, Line line) {
        service.critical = true;
        for (String word : line.arguments()) {
            if (!word.startsWith("window=") && !word.startsWith("target=")) {
                throw line.fault("unexpected '" + word + "' after 'critical'");
            }
            warn(line, "'" + word + "' only means something on Android, and is ignored");
        }
    }

    private void declare(RcService service, Line line) {
        List<String> words = line.arguments(2, 2, "interface aidl|bind NAME");
        String kind = words.get(0);
        String name = words.get(1);
        if (kind.contains("::")) {
            warn(line, "HIDL interfaces only mean something on Android, and are ignored");
            return;
        }
        if (!kind.equals("aidl") && !kind.equals("bind")) {
            throw line.fault("unknown kind of interface '" + kind + "'; expected aidl or bind");
        }
        if (!Names.isValid(name)) {
            throw line.fault("invalid name '" + name + "': a name has " + Names.RULE);
        }
        String key = kind.equals("bind") ? Names.keyOfPackage(name) : name;
        if (key.equals(Names.MANAGER)) {
            throw line.fault("the name '" + name + "' is the service manager's own");
        }
        Line earlier = declarations.putIfAbsent(key, line);
        if (earlier != null) {
            throw line.fault("'" + name + "' is already declared on line " + earlier.number());
        }
        service.keys.add(key);
    }

    private void command(Line line, Set<String> supported, List<Line> commands) {
        checkIsCommand(line);
        if (!supported.contains(line.keyword())) {
            warn(
                    line,
                    "'" + line.keyword() + "' is ignored; only " + String.join(" and ", new TreeSet<>(supported))
                            + " work here");
            return;
        }
        // Android's --only-if-running and --only-enabled describe what a restart does here anyway.
        List<String> words = line.words().stream()
                .filter(word -> !word.startsWith("--only-"))
                .toList();
        Line command = new Line(line.file(), line.number(), words);
        command.arguments(1, 1, line.keyword() + " NAME");
        commands.add(command);
    }

    private void checkTarget(Line command) {
        if (!rc.targetsOf(command).isEmpty()) {
            return;
        }
        String target = command.arguments().get(0);
        if (!command.keyword().startsWith("class_")) {
            throw command.fault("there is no service '" + target + "'");
        }
        warn(command, "no service has the class '" + target + "'");
    }

    private void warn(Line line, String text) {
        rc.warnings.add(line.locate("warning: " + text));
    }

    private static void checkIsCommand(Line line) {
        if (!AndroidWords.COMMANDS.contains(line.keyword())) {
            throw line.fault("unknown command '" + line.keyword() + "'");
        }
    }

    private static void outsideSection(Line line) {
        throw line.fault("'" + line.keyword() + "' is outside any section; expected 'service' or 'on'");
    }
}
