package io.jbinder.jmh.internal.rig;

import io.jbinder.jmh.internal.meter.Flames;
import io.jbinder.jmh.internal.meter.Usage;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

/** The main class of a {@link ServerJvm}. It lives as long as its standard input, and so never outlives its parent. */
public final class ServerMain {
    static final String READY = "ready";
    static final String BEGIN = "begin";
    static final String PROFILE = "profile";
    static final String END = "end";
    static final String PAUSE = "pause";
    static final String RESUME = "resume";
    static final String DUMP_PROFILE = "dump-profile";

    private final Server server;
    private Usage.Mark mark = Usage.mark();

    private ServerMain(Server server) {
        this.server = server;
    }

    public static void main(String[] args) {
        // What libraries print must not pass for an answer.
        PrintStream answers = System.out;
        System.setOut(System.err);
        try {
            Server server = Class.forName(args[0])
                    .asSubclass(Server.class)
                    .getConstructor()
                    .newInstance();
            Rig.Folders folders = new Rig.Folders(Path.of(args[1]), Path.of(args[2]));
            server.start(folders, List.of(args).subList(3, args.length));
            new ServerMain(server).converse(answers);
            folders.delete();
        } catch (Exception | LinkageError e) {
            e.printStackTrace();
            answers.println(e.toString().replace('\n', ' '));
        } finally {
            Runtime.getRuntime().halt(0);
        }
    }

    private void converse(PrintStream answers) throws Exception {
        BufferedReader questions = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        answers.println(READY);
        for (String question = questions.readLine(); question != null; question = questions.readLine()) {
            answers.println(answer(question));
        }
    }

    private String answer(String question) throws Exception {
        String[] words = question.split(" ", 2);
        switch (words[0]) {
            case BEGIN -> mark = Usage.mark();
            case PROFILE -> Flames.resume();
            case END -> {
                Usage usage = mark.usageSince();
                Flames.pause();
                return usage.cpuNs() + " " + usage.heapBytes();
            }
            case PAUSE -> Idling.pause();
            case RESUME -> Idling.resume();
            case DUMP_PROFILE -> Flames.dump(words[1]);
            default -> {
                return server.answer(question);
            }
        }
        return READY;
    }
}
