package io.jbinder.tests.harness;

import io.jbinder.engine.Driver;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;

/** The inside of a {@link ChildJvm}: reads scripts from standard input, and runs each on a thread of its own. */
public final class ChildMain {
    record Failure(Throwable cause) implements Serializable {}

    private static volatile Stage stage;
    private static volatile Stragglers stragglers;

    private ChildMain() {}

    public static void main(String[] args) throws Exception {
        DataOutputStream results = new DataOutputStream(System.out);
        System.setOut(System.err);
        DataInputStream orders = new DataInputStream(System.in);
        try {
            while (true) {
                long id = orders.readLong();
                Script<?> script = (Script<?>) readValue(orders);
                // Not one of the library's, whose allocations a test may make fail.
                Thread thread = new Thread(() -> answer(results, id, script), "script");
                thread.setDaemon(true);
                thread.start();
            }
        } catch (EOFException parentIsGone) {
            Runtime.getRuntime().halt(0);
        }
    }

    static void openStage(Driver driver, Script.Setup setup) {
        Warnings.clear();
        stragglers = new Stragglers();
        stage = new Stage(driver, setup);
    }

    static void closeStage() throws Exception {
        stage.close();
        stage.driver().close();
        stage = null;
        stragglers.awaitEnd();
    }

    static void write(DataOutputStream out, long id, Object value) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream objects = new ObjectOutputStream(bytes)) {
            objects.writeObject(value);
        }
        synchronized (out) {
            out.writeLong(id);
            out.writeInt(bytes.size());
            bytes.writeTo(out);
            out.flush();
        }
    }

    static Object readValue(DataInputStream in) throws IOException, ClassNotFoundException {
        return new ObjectInputStream(new ByteArrayInputStream(in.readNBytes(in.readInt()))).readObject();
    }

    private static void answer(DataOutputStream results, long id, Script<?> script) {
        try {
            try {
                write(results, id, script.run(stage));
            } catch (Throwable e) {
                write(results, id, new Failure(e instanceof AssertionError ? new AssertionError(e.toString()) : e));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
