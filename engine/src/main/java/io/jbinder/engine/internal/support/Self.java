package io.jbinder.engine.internal.support;

import io.jbinder.parcel.internal.os.Linux;

/** This JVM's own pid and uid. */
public final class Self {
    /** The uid is 0 on systems other than Linux. */
    public static final Linux.Credentials CREDENTIALS = new Linux.Credentials(
            (int) ProcessHandle.current().pid(), Linux.isAvailable() ? Linux.effectiveUid() : 0, null);

    public static final int PID = CREDENTIALS.pid();
    public static final int UID = CREDENTIALS.uid();

    private Self() {}

    /** Whether a process of this uid could control this one anyway. */
    public static boolean trusts(int uid) {
        return uid == UID || uid == 0;
    }
}
