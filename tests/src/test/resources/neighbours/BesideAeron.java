import io.aeron.Aeron;
import io.aeron.Publication;
import io.aeron.Subscription;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.ThreadingMode;
import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.tests.guest.Stay;
import org.agrona.concurrent.AgentRunner;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.YieldingIdleStrategy;

/** Uses JBinder while Aeron runs, serves from the application's Agrona, and then sends a message by Aeron. */
public class BesideAeron {
    public static void main(String[] args) throws Exception {
        MediaDriver.Context settings = new MediaDriver.Context()
                .aeronDirectoryName("aeron")
                .threadingMode(ThreadingMode.SHARED)
                .ipcTermBufferLength(1 << 16);
        try (MediaDriver media = MediaDriver.launch(settings);
                Aeron aeron = Aeron.connect(new Aeron.Context().aeronDirectoryName("aeron"));
                Subscription in = aeron.addSubscription("aeron:ipc", 1);
                Publication out = aeron.addPublication("aeron:ipc", 1);
                Driver driver = Driver.embedded()) {
            Stay.main(args);

            BinderProcess server = driver.open();
            server.becomeContextManager(new Binder("served by an agent"));
            try (AgentRunner runner =
                    new AgentRunner(new YieldingIdleStrategy(), Throwable::printStackTrace, null, server.asAgent())) {
                AgentRunner.startOnThread(runner);
                System.out.println(driver.open().getContextObject().getInterfaceDescriptor());
            }

            UnsafeBuffer message = new UnsafeBuffer(new byte[64]);
            message.putStringAscii(0, "the neighbour works");
            while (out.offer(message) < 0) {
                Thread.yield();
            }
            while (in.poll((buffer, at, size, header) -> System.out.println(buffer.getStringAscii(at)), 1) == 0) {
                Thread.yield();
            }
        }
    }
}
