package io.jbinder.servicemanager.internal.protocol;

parcelable ProcessStats {
    int threads;
    int busyThreads;
    int maxThreads;
    int queued;
    int nodes;
    int references;
    int peers;

    /** What the process has in its peers' arenas, and what it may have. */
    long arenaBytes;
    long arenaCapacity;

    long callsSent;
    long callsReceived;
}
