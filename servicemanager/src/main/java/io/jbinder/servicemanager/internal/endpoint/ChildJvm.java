package io.jbinder.servicemanager.internal.endpoint;

import io.jbinder.platform.internal.jvm.Deadlines;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** One run of a child JVM, as its parent sees it. Safe for any thread. */
final class ChildJvm {
    /** It ends by itself before this, unless it is stopped. */
    private static final Duration TIME_TO_END = ChildMain.TIME_TO_END.plusSeconds(1);

    private final Process process;
    private final ErrorTail errors = new ErrorTail();

    private ChildJvm(Process process) {
        this.process = process;
    }

    static ChildJvm start(ProcessBuilder command) throws IOException {
        ChildJvm child = new ChildJvm(command.start());
        child.errors.follow(child.process.getErrorStream());
        return child;
    }

    /** The time by which a child that is dismissed now must have ended. */
    static long deadlineToEnd() {
        return Deadlines.after(TIME_TO_END);
    }

    boolean isAlive() {
        return process.isAlive();
    }

    /** Whether it has exited by the deadline. An interrupt ends the wait, and is kept. */
    boolean awaitExit(long deadline) {
        try {
            return process.waitFor(Deadlines.nanosLeft(deadline), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return !process.isAlive();
        }
    }

    /** For a child that has exited: its status and its last words. */
    String describeExit() {
        String lines = errors.lastLines();
        return "exited with status " + process.exitValue()
                + (lines.isEmpty() ? "" : ". Its standard error ends with:" + lines);
    }

    /** Tells it to finish its calls and end, and does not wait. */
    void dismiss() {
        try {
            process.getOutputStream().close();
        } catch (IOException e) {
            process.destroyForcibly();
        }
    }

    /** Kills it unless it has exited by the deadline. */
    void endBy(long deadline) {
        if (!awaitExit(deadline)) {
            process.destroyForcibly();
            awaitExit(deadlineToEnd());
        }
    }

    @Override
    public String toString() {
        return "pid " + process.pid();
    }
}
