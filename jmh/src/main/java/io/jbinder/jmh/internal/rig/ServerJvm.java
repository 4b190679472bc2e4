package io.jbinder.jmh.internal.rig;

import io.jbinder.jmh.internal.meter.Usage;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A second JVM that runs a {@link Server}, with the options of this one. */
public final class ServerJvm implements AutoCloseable {
    /** The servers that are meant to be running. */
    private static final Set<ServerJvm> LIVE = ConcurrentHashMap.newKeySet();

    private final Process process;
    private final BufferedReader answers;

    ServerJvm(Class<? extends Server> server, Rig.Folders folders, List<String> arguments) throws IOException {
        List<String> words = new ArrayList<>(List.of(
                server.getName(), folders.files().toString(), folders.memory().toString()));
        words.addAll(arguments);
        process = Jvms.of(Jvms.inheritedOptions(), ServerMain.class, words).start();
        answers = process.inputReader(StandardCharsets.UTF_8);
        String greeting = answers.readLine();
        if (!ServerMain.READY.equals(greeting)) {
            close();
            throw new IOException(server.getSimpleName() + " did not start: " + greeting);
        }
        LIVE.add(this);
        process.onExit().thenRun(this::onExit).isDone();
    }

    public static void pauseAll() throws IOException {
        for (ServerJvm server : LIVE) {
            server.ask(ServerMain.PAUSE);
        }
    }

    public static void resumeAll() throws IOException {
        for (ServerJvm server : LIVE) {
            server.ask(ServerMain.RESUME);
        }
    }

    public long pid() {
        return process.pid();
    }

    public String ask(String question) throws IOException {
        process.getOutputStream().write((question + "\n").getBytes(StandardCharsets.UTF_8));
        process.getOutputStream().flush();
        String answer = answers.readLine();
        if (answer == null) {
            throw new EOFException("The server's JVM ended");
        }
        return answer;
    }

    public void begin(boolean profiled) throws IOException {
        if (profiled) {
            ask(ServerMain.PROFILE);
        }
        ask(ServerMain.BEGIN);
    }

    /** What the JVM has used since {@link #begin}. */
    public Usage end() throws IOException {
        String[] figures = ask(ServerMain.END).split(" ", -1);
        return new Usage(Long.parseLong(figures[0]), Long.parseLong(figures[1]));
    }

    public void dumpProfile(String name) throws IOException {
        ask(ServerMain.DUMP_PROFILE + " " + name);
    }

    /** Sends SIGKILL, and does not wait. */
    public void kill() {
        LIVE.remove(this);
        process.toHandle().destroyForcibly();
    }

    @Override
    public void close() {
        LIVE.remove(this);
        process.destroyForcibly().onExit().join();
    }

    /** A caller that spins for an answer would never notice. */
    private void onExit() {
        if (LIVE.contains(this)) {
            System.err.println("The server's JVM ended with status " + process.exitValue());
            Runtime.getRuntime().halt(1);
        }
    }
}
