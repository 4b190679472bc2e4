package io.jbinder.tests.faults;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.echo;
import static io.jbinder.tests.harness.Calls.echoed;
import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.BinderProcess;
import io.jbinder.parcel.IBinder;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.ChildJvm;
import io.jbinder.tests.harness.Stage;
import io.jbinder.tests.harness.World;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.management.ObjectName;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Many short lives leave both sides where they were. Each case runs once in small, so that pools and caches fill. */
@Timeout(value = 30, unit = TimeUnit.MINUTES)
class LeakTest {
    private static final int MANY = 100_000;
    private static final Pattern MALLOCED = Pattern.compile("Other \\(reserved=\\d+KB, committed=(\\d+)KB");

    private static World world;
    private static Actor server;
    private static Actor client;

    interface Life extends Serializable {
        void live(Stage stage) throws Exception;
    }

    /** Native memory is what the JVM's own tracking counts for {@code Unsafe}, from which the library takes all. */
    record Holdings(long heapBytes, long nativeBytes, Usage usage) implements Serializable {
        static Holdings now() throws Exception {
            System.gc();
            long heapBytes =
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
            Matcher other = MALLOCED.matcher((String) ManagementFactory.getPlatformMBeanServer()
                    .invoke(
                            new ObjectName("com.sun.management:type=DiagnosticCommand"),
                            "vmNativeMemory",
                            new Object[] {new String[] {"summary"}},
                            new String[] {String[].class.getName()}));
            assertThat(other.find()).isTrue();
            return new Holdings(heapBytes, Long.parseLong(other.group(1)) * 1024, Usage.now());
        }

        boolean covers(Holdings later, long slackBytes) {
            return later.heapBytes <= heapBytes + slackBytes
                    && later.nativeBytes <= nativeBytes + slackBytes
                    && usage.covers(later.usage);
        }
    }

    @BeforeAll
    static void startBoth() throws Exception {
        world = new World(World.Kind.SHARED);
        server = actor();
        client = actor();
        server.run(stage -> stage.process().becomeContextManager(binderOf((code, data, reply) -> {
            if (code == 1) {
                reply.appendFrom(data, 0, data.dataSize());
            } else {
                IBinder callback = data.readStrongBinder();
                callback.linkToDeath(() -> {}, 0);
                call(callback, 1);
            }
        })));
        client.run(stage -> stage.keep("service", stage.process().getContextObject()));
    }

    @AfterAll
    static void stopBoth() throws Exception {
        if (world != null) {
            world.close();
        }
    }

    @Test
    void threads() throws Exception {
        assertNothingIsLeft(
                Faults.FULL ? MANY : MANY / 20,
                stage -> Await.get(Await.inBackground(() -> echoed(stage.get("service"), new byte[2000]))));
    }

    @Test
    void callbacks() throws Exception {
        assertNothingIsLeft(
                Faults.FULL ? MANY : MANY / 5,
                stage -> call(stage.get("service"), 2, data -> data.writeStrongBinder(echo())));
    }

    @Test
    void connections() throws Exception {
        assertNothingIsLeft(Faults.FULL ? MANY : MANY / 50, stage -> {
            try (BinderProcess process = stage.driver().open()) {
                call(process.getContextObject(), 2, data -> data.writeStrongBinder(echo()));
            }
        });
    }

    private static Actor actor() throws Exception {
        ChildJvm jvm = Confined.withOptions("-XX:NativeMemoryTracking=summary", "-Xmx64m", "-XX:MarkSweepDeadRatio=0");
        return world.actorIn(jvm, config -> config.withMaxThreads(1)).withPool();
    }

    private static void assertNothingIsLeft(int lives, Life life) throws Exception {
        repeat(500, life);
        Map<Actor, Holdings> before = new HashMap<>();
        for (Actor actor : List.of(server, client)) {
            actor.ask(stage -> Holdings.now());
            before.put(actor, actor.ask(stage -> Holdings.now()));
        }
        repeat(lives, life);

        // Hash tables keep their largest size. One leaked object for each life would be more than this.
        long slackBytes = 64 * 1024 + 15L * lives;
        for (Actor actor : List.of(server, client)) {
            Holdings earlier = before.get(actor);
            try {
                until("all is given back", () -> earlier.covers(actor.ask(stage -> Holdings.now()), slackBytes));
            } catch (AssertionError e) {
                throw new AssertionError("From " + earlier + " to " + actor.ask(stage -> Holdings.now()), e);
            }
        }
    }

    private static void repeat(int lives, Life life) throws Exception {
        for (int done = 0; done < lives; done += 500) {
            client.run(stage -> {
                for (int i = 0; i < 500; i++) {
                    life.live(stage);
                }
                System.gc();
            });
            // Only the collector releases a dropped proxy, and until then its object lives.
            server.run(stage -> System.gc());
        }
    }
}
