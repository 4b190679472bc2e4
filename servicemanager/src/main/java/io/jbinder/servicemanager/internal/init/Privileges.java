package io.jbinder.servicemanager.internal.init;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What this process has, and so can give to a service. Each method reads it from {@code /proc}. */
final class Privileges {
    /** Linux's capabilities, each at the index of its bit. */
    static final List<String> CAPABILITIES = List.of("""
            CHOWN DAC_OVERRIDE DAC_READ_SEARCH FOWNER FSETID KILL SETGID SETUID SETPCAP LINUX_IMMUTABLE
            NET_BIND_SERVICE NET_BROADCAST NET_ADMIN NET_RAW IPC_LOCK IPC_OWNER SYS_MODULE SYS_RAWIO SYS_CHROOT
            SYS_PTRACE SYS_PACCT SYS_ADMIN SYS_BOOT SYS_NICE SYS_RESOURCE SYS_TIME SYS_TTY_CONFIG MKNOD LEASE
            AUDIT_WRITE AUDIT_CONTROL SETFCAP MAC_OVERRIDE MAC_ADMIN SYSLOG WAKE_ALARM BLOCK_SUSPEND AUDIT_READ
            PERFMON BPF CHECKPOINT_RESTORE""".split("\\s+", -1));

    /** Linux's resource limits, each at the index of its number. */
    static final List<String> RESOURCES = List.of("""
            cpu fsize data stack core rss nproc nofile
            memlock as locks sigpending msgqueue nice rtprio rttime""".split("\\s+", -1));

    static final long UNLIMITED = Long.MAX_VALUE;

    private static final int NICE_AFTER_NAME = 16;
    private static final int LIMIT_NAME_WIDTH = 26;

    private Privileges() {}

    /** The bits of one of the sets: {@code CapEff}, {@code CapBnd} or {@code CapInh}. */
    static long capabilities(String set) throws IOException {
        for (String line : lines("/proc/self/status")) {
            if (line.startsWith(set + ":")) {
                return Long.parseUnsignedLong(line.substring(set.length() + 1).strip(), 16);
            }
        }
        throw new IOException("/proc/self/status has no " + set);
    }

    static boolean has(String capability) throws IOException {
        return (capabilities("CapEff") >> CAPABILITIES.indexOf(capability) & 1) != 0;
    }

    /** Scheduling and limits answer only to the capabilities of the first user namespace. */
    static boolean hasOverHost(String capability) throws IOException {
        Path map = Path.of("/proc/self/uid_map");
        return has(capability)
                && (!Files.exists(map) || firstLine(map.toString()).matches("0 +0 +4294967295"));
    }

    /** The highest value that a child's limit can have. */
    static long ceiling(String resource) throws IOException {
        if (!hasOverHost("SYS_RESOURCE")) {
            return limit(resource, 1);
        }
        return resource.equals("nofile") ? Long.parseLong(firstLine("/proc/sys/fs/nr_open")) : UNLIMITED;
    }

    /** That of the calling thread, which a child inherits. */
    static int niceness() throws IOException {
        String stat = firstLine("/proc/thread-self/stat");
        return Integer.parseInt(stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1)[NICE_AFTER_NAME]);
    }

    static int lowestNiceness() throws IOException {
        return hasOverHost("SYS_NICE") ? -20 : (int) Math.min(niceness(), 20 - Math.min(40, limit("nice", 0)));
    }

    static int lowestOomScoreAdjust() throws IOException {
        return hasOverHost("SYS_RESOURCE") ? -1000 : Integer.parseInt(firstLine("/proc/self/oom_score_adj"));
    }

    /** Column 0 has the soft limit, and 1 the hard one. */
    private static long limit(String resource, int column) throws IOException {
        String row = lines("/proc/self/limits").get(1 + RESOURCES.indexOf(resource));
        String value = row.substring(LIMIT_NAME_WIDTH).strip().split(" +", -1)[column];
        return value.matches("[0-9]{1,18}") ? Long.parseLong(value) : UNLIMITED;
    }

    private static String firstLine(String file) throws IOException {
        return lines(file).stream().findFirst().orElse("").strip();
    }

    private static List<String> lines(String file) throws IOException {
        return Files.readAllLines(Path.of(file), StandardCharsets.ISO_8859_1);
    }
}
