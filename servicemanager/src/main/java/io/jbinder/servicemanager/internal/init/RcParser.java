package io.jbinder.servicemanager.internal.init;

import io.jbinder.servicemanager.internal.config.Accounts;
import io.jbinder.servicemanager.internal.config.ConfigException;
import io.jbinder.servicemanager.internal.config.Findings;
import io.jbinder.servicemanager.internal.config.Line;
import io.jbinder.servicemanager.internal.protocol.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the statements of .rc files. A statement belongs to the section above it; indentation means nothing. */
final class RcParser {
    private static final int ANY = Integer.MAX_VALUE;
    private static final int MAX_SERVICES = 1024;
    private static final Set<String> SECTIONS = Set.of("service", "on", "import");
    private static final Pattern SERVICE_NAME = Pattern.compile("[A-Za-z0-9_.@:-]{1,127}");

    private final RcFile rc = new RcFile();
    private final Findings findings;
    private Consumer<Line> section = RcParser::outsideSection;

    /** The service being read. Only its end tells whether it overrides another. */
    private @Nullable RcService open;

    RcParser(Findings findings) {
        this.findings = findings;
    }

    RcFile parse(List<RcSources.Source> sources) {
        for (RcSources.Source source : sources) {
            for (Line line : source.lines()) {
                if (SECTIONS.contains(line.keyword())) {
                    endSection(source);
                }
                RcPitfalls.check(line, findings);
                findings.attempt(() -> statement(line));
            }
            endSection(source);
        }
        return rc;
    }

    private void statement(Line line) {
        switch (line.keyword()) {
            case "service" -> beginService(line);
            case "on" -> beginAction(line);
            case "import" -> {} // RcSources has followed it.
            default -> section.accept(line);
        }
    }

    private void beginService(Line line) {
        // If this line is faulty, the options below it are still checked.
        RcService unnamed = new RcService(line, "", List.of());
        section = option -> option(unnamed, option);
        List<String> words = line.arguments(2, ANY, "service NAME COMMAND...");
        String name = words.get(0);
        if (!SERVICE_NAME.matcher(name).matches()) {
            throw line.fault("invalid service name '" + name + "': use up to 127 of A-Z a-z 0-9 _ - . @ :");
        }
        if (words.get(1).isEmpty()) {
            throw line.fault("the command is empty");
        }
        RcService service = new RcService(line, name, words.subList(1, words.size()));
        open = service;
        section = option -> option(service, option);
    }

    private void endSection(RcSources.Source source) {
        RcService service = open;
        if (service != null) {
            service.imported = source.imported();
            findings.attempt(() -> define(service));
        }
        open = null;
        section = RcParser::outsideSection;
    }

    private void define(RcService service) {
        RcService earlier = rc.services.get(service.name);
        if (earlier == null && rc.services.size() == MAX_SERVICES) {
            ConfigException tooMany = service.line.fault("more than " + MAX_SERVICES + " services");
            if (!service.imported) {
                throw tooMany;
            }
            findings.tolerate(tooMany);
            return;
        }
        if (earlier == null || service.overrides) {
            rc.services.put(service.name, service);
            return;
        }
        String clash = "the service '" + service.name + "' is already defined " + earlier.line.placeFrom(service.line);
        if (service.line.file().equals(earlier.line.file()) || !(service.imported || earlier.overrides)) {
            throw service.line.fault(clash + "; add 'override' to replace it");
        }
        // Imports are read after the file that has them, and its own definition is the one that its author means.
        if (!earlier.overrides) {
            findings.warn(service.line, clash + ", so this definition is ignored");
        }
    }

    private void beginAction(Line line) {
        section = RcParser::checkIsCommand;
        List<String> trigger = line.arguments(1, ANY, "on TRIGGER");
        if (trigger.equals(List.of("init"))) {
            section = command -> command(command, Set.of("start", "class_start"), rc.onInit);
        } else {
            findings.warn(line, "'on " + String.join(" ", trigger) + "' is ignored: the only trigger is 'init'");
        }
    }

    private void option(RcService service, Line line) {
        switch (line.keyword()) {
            case "class" -> service.classes = line.arguments(1, ANY, "class NAME...");
            case "user" ->
                service.uid =
                        Accounts.uid(line, line.arguments(1, 1, "user NAME").get(0));
            case "group" -> groups(service, line);
            case "setenv" -> setenv(service, line);
            case "disabled" -> service.disabled = flag(line);
            case "oneshot" -> service.oneshot = flag(line);
            case "critical" -> critical(service, line);
            case "interface" -> declare(service, line);
            case "onrestart" -> {
                Line command = new Line(line.file(), line.number(), line.arguments(1, ANY, "onrestart COMMAND"));
                command(command, Set.of("restart", "class_restart"), service.onRestart);
            }
            case "override" -> service.overrides = true;
            default -> otherOption(service, line);
        }
    }

    private void otherOption(RcService service, Line line) {
        String option = line.keyword();
        String lacking = AndroidWords.CONFINEMENTS.get(option);
        if (Restrictions.OPTIONS.contains(option)) {
            service.restrictions.add(line);
        } else if (lacking != null) {
            findings.warn(line, "'" + option + "' has no effect, and the service runs without " + lacking);
        } else if (AndroidWords.OPTIONS.contains(option)) {
            findings.warn(line, "'" + option + "' only means something on Android, and is ignored");
        } else {
            throw line.fault("unknown service option '" + option + "'");
        }
    }

    private void groups(RcService service, Line line) {
        List<Integer> gids = new ArrayList<>();
        for (String group : line.arguments(1, ANY, "group NAME...")) {
            findings.attempt(() -> gids.add(Accounts.gid(line, group)));
        }
        service.gids = gids;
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
            findings.warn(line, "'" + word + "' only means something on Android, and is ignored");
        }
    }

    private void declare(RcService service, Line line) {
        List<String> words = line.arguments(2, 2, "interface aidl|bind NAME");
        String kind = words.get(0);
        String name = words.get(1);
        if (kind.contains("::")) {
            findings.warn(line, "HIDL interfaces only mean something on Android, and are ignored");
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
        Line earlier = service.keys.putIfAbsent(key, line);
        if (earlier != null) {
            throw line.fault("'" + name + "' is already declared on line " + earlier.number());
        }
    }

    private void command(Line line, Set<String> supported, List<Line> commands) {
        checkIsCommand(line);
        if (line.keyword().equals("setrlimit")) {
            findings.warn(
                    line, "'setrlimit' has no effect, and the services run without that limit; give each an 'rlimit'");
            return;
        }
        if (!supported.contains(line.keyword())) {
            findings.warn(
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

    private static void checkIsCommand(Line line) {
        if (!AndroidWords.COMMANDS.contains(line.keyword())) {
            throw line.fault("unknown command '" + line.keyword() + "'");
        }
    }

    private static void outsideSection(Line line) {
        throw line.fault("'" + line.keyword() + "' is outside any section; expected 'service' or 'on'");
    }
}
