package io.jbinder.jmh.internal.run;

import io.jbinder.jmh.internal.rig.FileTrees;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.parcel.internal.text.Printable;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * The main class of the JVM that runs JMH. It reads a {@link Plan} from its standard input, and then lives only as long
 * as that stays open. However it ends, it first kills its descendants and removes the scratch folders.
 */
public final class Conductor {
    private static final Rig.Folders SCRATCH = new Rig.Folders(FileTrees.temporary(), Rig.memoryRoot());

    private Conductor() {}

    static List<String> scratchOptions(Rig.Folders scratch) {
        return List.of("-Djava.io.tmpdir=" + scratch.files(), "-D" + Rig.MEMORY_PROPERTY + "=" + scratch.memory());
    }

    public static void main(String[] args) throws IOException {
        if (System.getProperty(Rig.MEMORY_PROPERTY) == null) {
            throw new IllegalStateException("Run 'jbinder bench': this class removes its temporary folder at the end");
        }
        Progress progress = new Progress();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> cleanUp(progress), "clean-up"));
        BufferedReader parent = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        String line = parent.readLine();
        Thread lifeline = new Thread(() -> exitWhenClosed(parent), "lifeline");
        lifeline.setDaemon(true);
        lifeline.start();
        boolean complete = false;
        try {
            complete = line != null && new Rounds(Plan.parse(line), SCRATCH, progress).run();
        } catch (IOException e) {
            progress.note(Printable.of(e.toString()));
        }
        System.exit(complete ? 0 : 1);
    }

    private static void exitWhenClosed(BufferedReader parent) {
        try {
            parent.transferTo(Writer.nullWriter());
        } catch (IOException e) {
            System.err.println("Lost the command that started this run: " + e.getMessage());
        }
        System.exit(1);
    }

    private static void cleanUp(Progress progress) {
        progress.stop();
        // Forks go on starting servers until they die.
        while (ProcessHandle.current().children().findAny().isPresent()) {
            ProcessHandle.current().descendants().toList().forEach(ProcessHandle::destroyForcibly);
            LockSupport.parkNanos(10_000_000);
        }
        SCRATCH.delete();
    }
}
