package io.jbinder.cli.internal.manager;

import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.servicemanager.internal.protocol.ITraceSink;
import io.jbinder.servicemanager.internal.protocol.TracedCall;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Prints the calls that traced processes report. Safe for any thread. */
final class TracePrinter {
    private static final String COMMAND = "BR_TRANSACTION";
    private static final String ROW = "%-15s %-14s %-7s %13s %7s %10s %8s %11s  %s%n";
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("HH:mm:ss.SSSSSS", Locale.ROOT).withZone(ZoneId.systemDefault());

    private final CommandLine command;
    private final boolean json;
    private final CountDownLatch end = new CountDownLatch(1);
    private long left;

    TracePrinter(CommandLine command, boolean json, long count) {
        this.command = command;
        this.json = json;
        this.left = count;
    }

    void printHeader() {
        if (!json) {
            command.getOut()
                    .printf(
                            Locale.ROOT,
                            ROW,
                            "TIME",
                            "COMMAND",
                            "KIND",
                            "CALLER/UID",
                            "SERVER",
                            "CODE",
                            "BYTES",
                            "DURATION",
                            "INTERFACE");
        }
    }

    /** The pid is the manager's word, not the traced process's. */
    ITraceSink sinkFor(int serverPid) {
        return new ITraceSink.Stub() {
            @Override
            public void onCalls(TracedCall[] calls, long dropped) {
                print(serverPid, calls, dropped);
            }
        };
    }

    /** True once the count is reached or the reader has gone. */
    boolean awaitEnd(long millis) throws InterruptedException {
        return end.await(millis, TimeUnit.MILLISECONDS);
    }

    void note(String text) {
        command.getErr().println(command.getCommandSpec().qualifiedName() + ": " + Printable.of(text));
    }

    private synchronized void print(int serverPid, TracedCall[] calls, long dropped) {
        if (dropped > 0 && left > 0) {
            note(dropped + " transactions of pid " + serverPid + " were left out, since they came too fast to print");
        }
        StringBuilder lines = new StringBuilder();
        for (int i = 0; i < calls.length && left > 0; i++, left--) {
            lines.append(format(serverPid, calls[i]));
        }
        command.getOut().print(lines);
        if (!Terminal.isRead(command.getOut()) || left == 0) {
            end.countDown();
        }
    }

    private String format(int serverPid, TracedCall call) {
        Instant time = Instant.EPOCH.plus(call.endEpochMicros, ChronoUnit.MICROS);
        boolean oneway = (call.flags & IBinder.FLAG_ONEWAY) != 0;
        long uid = Integer.toUnsignedLong(call.callerUid);
        if (json) {
            return Json.of(new Event(
                            time.toString(),
                            COMMAND,
                            oneway,
                            call.callerPid,
                            uid,
                            serverPid,
                            call.descriptor,
                            call.method,
                            call.code,
                            call.size,
                            call.durationNanos))
                    + System.lineSeparator();
        }
        boolean isUsers = call.code >= 0 && call.code <= IBinder.LAST_CALL_TRANSACTION;
        return String.format(
                Locale.ROOT,
                ROW,
                TIME.format(time),
                COMMAND,
                oneway ? "oneway" : "two-way",
                call.callerPid + "/" + uid,
                serverPid,
                isUsers ? call.code : "0x" + Integer.toHexString(call.code),
                call.size,
                String.format(Locale.ROOT, "%.1fus", call.durationNanos / 1e3),
                Printable.of(call.method == null ? call.descriptor : call.descriptor + "." + call.method));
    }

    record Event(
            String time,
            String command,
            boolean oneway,
            int callerPid,
            long callerUid,
            int serverPid,
            String descriptor,
            @Nullable String method,
            int code,
            int size,
            long durationNs) {}
}
