package io.jbinder.jmh.internal.rig;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Owns what one benchmark sets up, and takes it down in reverse order. */
public final class Rig implements AutoCloseable {
    /** Names the folder in which rigs keep the files that peers map. */
    public static final String MEMORY_PROPERTY = "jbinder.bench.memory";

    private static final Path SHARED_MEMORY = Path.of("/dev/shm");
    private static final long MIN_SHARED_MEMORY_BYTES = 512L << 20;

    /** {@code memory} is on a file system in RAM where there is one, as Aeron asks. */
    public record Folders(Path files, Path memory) {
        public void delete() {
            FileTrees.delete(files);
            FileTrees.delete(memory);
        }
    }

    private final Deque<AutoCloseable> owned = new ArrayDeque<>();
    private final List<ServerJvm> servers = new ArrayList<>();
    private @Nullable Folders folders;

    /** Where to make folders for mapped files. */
    public static Path memoryRoot() {
        String named = System.getProperty(MEMORY_PROPERTY);
        if (named != null) {
            return Path.of(named);
        }
        boolean roomy =
                Files.isWritable(SHARED_MEMORY) && SHARED_MEMORY.toFile().getUsableSpace() >= MIN_SHARED_MEMORY_BYTES;
        return roomy ? SHARED_MEMORY : FileTrees.temporary();
    }

    public Folders folders() throws IOException {
        if (folders == null) {
            folders = new Folders(FileTrees.create(FileTrees.temporary(), "r"), FileTrees.create(memoryRoot(), "m"));
            own(folders::delete);
        }
        return folders;
    }

    public ServerJvm start(Class<? extends Server> server, Object... arguments) throws IOException {
        ServerJvm jvm = own(new ServerJvm(
                server, folders(), Stream.of(arguments).map(String::valueOf).toList()));
        servers.add(jvm);
        return jvm;
    }

    public List<ServerJvm> servers() {
        return servers;
    }

    public synchronized <T extends AutoCloseable> T own(T resource) {
        owned.push(resource);
        return resource;
    }

    /** Leaves the rig empty, and fit for another use. */
    @Override
    public synchronized void close() {
        IllegalStateException failure = null;
        while (!owned.isEmpty()) {
            try {
                owned.pop().close();
            } catch (Exception e) {
                failure = new IllegalStateException("The rig did not close cleanly", e);
            }
        }
        servers.clear();
        folders = null;
        if (failure != null) {
            throw failure;
        }
    }
}
