package io.jbinder.jmh.internal.run;

import io.jbinder.jmh.internal.rig.Jvms;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.parcel.internal.os.JvmFlags;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** The command's end of a run: starts the {@link Conductor}, and waits for it. */
public final class Session {
    private Session() {}

    /** Progress goes to this process's stderr. Returns false if the run broke off, or one of our own cases failed. */
    public static boolean run(Plan plan) throws IOException {
        Rig.Folders scratch = Scratch.create();
        try {
            List<String> options = new ArrayList<>(JvmFlags.required());
            options.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
            // The forks of a heat overlap on purpose.
            options.add("-Djmh.ignoreLock=true");
            options.addAll(Conductor.scratchOptions(scratch));
            Process conductor = Jvms.of(options, Conductor.class, List.of())
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
            // On Ctrl-C, the prompt comes back only when all is gone.
            Thread onSignal = new Thread(() -> stop(conductor), "bench-stop");
            Runtime.getRuntime().addShutdownHook(onSignal);
            conductor.getOutputStream().write((plan.toLine() + "\n").getBytes(StandardCharsets.UTF_8));
            conductor.getOutputStream().flush();
            return conductor.onExit().join().exitValue() == 0;
        } finally {
            scratch.delete();
        }
    }

    private static void stop(Process conductor) {
        conductor.destroy();
        conductor.onExit().join();
    }
}
