package io.jbinder.platform.internal.os;

/** The calling thread's nice value: on Linux each thread has its own. */
public final class Nice {
    private static final int PRIO_PROCESS = 0;

    /** Which field it is in a task's {@code stat}, counted from the first after the name. */
    private static final int STAT_FIELD = 16;

    private static final boolean MAY_CHANGE = Switches.isOn(Switches.PRIORITY);

    private Nice() {}

    /** Whether {@link #get} is one system call, and not the reading of a file. */
    public static boolean isQuickToGet() {
        return NativeCode.isLoaded();
    }

    public static int get() {
        if (isQuickToGet()) {
            return Libc.GETPRIORITY.call(PRIO_PROCESS, 0);
        }
        String stat = Proc.read("thread-self/stat");
        String[] fields = stat.substring(stat.lastIndexOf(')') + 1).strip().split(" ", -1);
        return fields.length > STAT_FIELD ? Integer.parseInt(fields[STAT_FIELD]) : 0;
    }

    /** False if the thread may not go that low, or {@link #requireSettable} would throw. */
    public static boolean set(int nice) {
        return isSettable() && Libc.SETPRIORITY.call(PRIO_PROCESS, 0, nice) == 0;
    }

    /** It may become true later, when native code has been loaded after all. */
    public static boolean isSettable() {
        return MAY_CHANGE && NativeCode.tryLoad();
    }

    /** Throws, with the cause, if no value can be set. */
    public static void requireSettable() {
        if (!MAY_CHANGE) {
            throw new SecurityException("Changing a thread's priority is turned off by -D" + Switches.PRIORITY);
        }
        NativeCode.require();
    }
}
