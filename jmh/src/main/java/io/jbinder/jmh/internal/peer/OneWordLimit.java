package io.jbinder.jmh.internal.peer;

import io.jbinder.jmh.internal.rig.Echo;
import io.jbinder.jmh.internal.rig.Idling;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.Server;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** One word each way through shared memory, with both sides spinning: what the hardware charges for a round trip. */
public final class OneWordLimit implements Server {
    private static final VarHandle WORD = MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.nativeOrder());
    private static final int REQUEST_OFFSET = 0;
    /** Far enough that prefetching one line never drags the other along. */
    private static final int ANSWER_OFFSET = 2048;

    private static final int PAGE_BYTES = 4096;

    public static Echo.Endpoint open(Rig rig) throws IOException {
        rig.start(OneWordLimit.class);
        ByteBuffer page = map(rig.folders());
        return () -> seed -> {
            WORD.setRelease(page, REQUEST_OFFSET, seed);
            while ((long) WORD.getAcquire(page, ANSWER_OFFSET) != ~seed) {
                Thread.onSpinWait();
            }
        };
    }

    @Override
    public void start(Rig.Folders folders, List<String> arguments) throws IOException {
        ByteBuffer page = map(folders);
        Server.spawn("echo", () -> {
            long last = 0;
            while (true) {
                last = answerNext(page, last);
            }
        });
    }

    private static long answerNext(ByteBuffer page, long last) {
        long request;
        while ((request = (long) WORD.getAcquire(page, REQUEST_OFFSET)) == last) {
            Idling.spin();
        }
        WORD.setRelease(page, ANSWER_OFFSET, ~request);
        return request;
    }

    private static ByteBuffer map(Rig.Folders folders) throws IOException {
        try (FileChannel file = FileChannel.open(
                folders.memory().resolve("words"),
                StandardOpenOption.CREATE,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE)) {
            return file.map(FileChannel.MapMode.READ_WRITE, 0, PAGE_BYTES);
        }
    }
}
