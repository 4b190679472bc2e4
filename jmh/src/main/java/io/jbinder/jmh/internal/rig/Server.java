package io.jbinder.jmh.internal.rig;

import java.util.List;
import java.util.concurrent.Callable;

/** What runs in a benchmark's other JVM. Implementations are public, with a constructor without arguments. */
public interface Server {
    /** Any server answers this by starting a thread that rests only between turns. */
    String ADD_BUSY_THREAD = "add-busy-thread";

    /** Returns once callers can connect. */
    void start(Rig.Folders folders, List<String> arguments) throws Exception;

    /** Answers {@link ServerJvm#ask} in one line, away from the measured path. */
    default String answer(String question) throws Exception {
        if (!question.equals(ADD_BUSY_THREAD)) {
            throw new IllegalArgumentException("Unknown question: " + question);
        }
        spawn("busy", () -> {
            while (true) {
                Idling.standAside();
            }
        });
        return "started";
    }

    /** Runs a server's loop on a thread of its own. If that fails, so does the JVM. */
    static void spawn(String name, Callable<?> loop) {
        Runnable failing = () -> {
            try {
                loop.call();
            } catch (Exception e) {
                e.printStackTrace();
                Runtime.getRuntime().halt(1);
            }
        };
        new Thread(failing, name).start();
    }
}
