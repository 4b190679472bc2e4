package io.jbinder.jmh.internal.run;

import io.jbinder.jmh.internal.rig.Jvms;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.platform.internal.jvm.JvmFlags;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The command's end of a run: starts the {@link Conductor}, and waits for it. */
public final class Session {
    private final Rig.Folders scratch;
    private @Nullable Process conductor;
    private boolean stopped;

    private Session(Rig.Folders scratch) {
        this.scratch = scratch;
    }

    /** Progress goes to this process's stderr. Returns false if the run broke off, or one of our own cases failed. */
    public static boolean run(Plan plan) throws IOException {
        Session session = new Session(Scratch.create());
        try {
            // On Ctrl-C, the prompt comes back only when all is gone.
            Runtime.getRuntime().addShutdownHook(new Thread(session::stop, "bench-stop"));
            Process conductor = session.startConductor();
            conductor.getOutputStream().write((plan.toLine() + "\n").getBytes(StandardCharsets.UTF_8));
            conductor.getOutputStream().flush();
            return conductor.onExit().join().exitValue() == 0;
        } finally {
            session.stop();
        }
    }

    private synchronized Process startConductor() throws IOException {
        if (stopped) {
            throw new IOException("the run was stopped");
        }
        List<String> options = new ArrayList<>(JvmFlags.required());
        options.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
        // The forks of a heat overlap on purpose.
        options.add("-Djmh.ignoreLock=true");
        options.addAll(Conductor.scratchOptions(scratch));
        conductor = Jvms.of(options, Conductor.class, List.of())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        return conductor;
    }

    /** A conductor that is stopped as it starts has not yet arranged to clean up. */
    private synchronized void stop() {
        stopped = true;
        if (conductor != null) {
            conductor.destroy();
            conductor.onExit().join();
        }
        scratch.delete();
    }
}
