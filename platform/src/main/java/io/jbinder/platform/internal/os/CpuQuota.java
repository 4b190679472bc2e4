package io.jbinder.platform.internal.os;

import java.util.List;

/** Reads how much processor time the control groups of a process allow it, in either version of them. */
final class CpuQuota {
    private CpuQuota() {}

    /** In cores; infinite if there is no limit. */
    static double ofThisProcess() {
        return of(Proc.read("self/cgroup"), "/sys/fs/cgroup");
    }

    /** Takes the lines of {@code /proc/PID/cgroup}, and where the groups are mounted. */
    static double of(String memberships, String mount) {
        double cores = Double.POSITIVE_INFINITY;
        for (String line : memberships.split("\n", -1)) {
            String[] fields = line.split(":", 3);
            if (fields.length == 3 && fields[1].isEmpty()) {
                cores = Math.min(cores, tightest(mount, fields[2], false));
            } else if (fields.length == 3 && List.of(fields[1].split(",", -1)).contains("cpu")) {
                cores = Math.min(cores, tightest(mount.concat("/cpu"), fields[2], true));
            }
        }
        return cores;
    }

    /** A group is held to the limits of all those above it. A container may see its own at the top. */
    private static double tightest(String mount, String group, boolean firstVersion) {
        double cores = Double.POSITIVE_INFINITY;
        for (int end = group.length(); end >= 0; end = group.lastIndexOf('/', end - 1)) {
            String folder = mount.concat(group.substring(0, end));
            String[] limit = firstVersion
                    ? new String[] {read(folder, "/cpu.cfs_quota_us"), read(folder, "/cpu.cfs_period_us")}
                    : read(folder, "/cpu.max").split(" ", -1);
            if (limit.length == 2 && isNumber(limit[0]) && isNumber(limit[1])) {
                cores = Math.min(cores, (double) Long.parseLong(limit[0]) / Long.parseLong(limit[1]));
            }
        }
        return cores;
    }

    private static String read(String folder, String file) {
        return Proc.readFile(folder.concat(file)).strip();
    }

    /** No limit reads as -1, or as "max". */
    private static boolean isNumber(String text) {
        return !text.isEmpty() && Character.isDigit(text.charAt(0));
    }
}
