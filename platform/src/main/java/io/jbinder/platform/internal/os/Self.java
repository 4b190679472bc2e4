package io.jbinder.platform.internal.os;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** This JVM's own pid and uid. */
public final class Self {
    /** The uid is 0 on systems other than Linux. */
    public static final Linux.Credentials CREDENTIALS =
            new Linux.Credentials((int) ProcessHandle.current().pid(), Linux.isAvailable() ? effectiveUid() : 0, null);

    public static final int PID = CREDENTIALS.pid();
    public static final int UID = CREDENTIALS.uid();

    private Self() {}

    /** Whether a process of this uid could control this one anyway. */
    public static boolean trusts(int uid) {
        return uid == UID || uid == 0;
    }

    private static int effectiveUid() {
        try {
            return (Integer) Files.getAttribute(Path.of("/proc/self"), "unix:uid");
        } catch (IOException noProc) {
            return NativeCode.tryLoad() ? Libc.GETEUID.call(0) : -1;
        }
    }
}
