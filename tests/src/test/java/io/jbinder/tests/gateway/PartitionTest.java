package io.jbinder.tests.gateway;

import static io.jbinder.tests.harness.Await.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.Binder;
import io.jbinder.engine.CallRefusedException;
import io.jbinder.engine.Driver;
import io.jbinder.gateway.Gateway;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.tests.faults.Usage;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.ChildJvm;
import io.jbinder.tests.harness.Jvms;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each gateway is a JVM in a network namespace of its own. Callers never stop while the link fails in each way. */
class PartitionTest extends TwoWorlds {
    private static final int CALLERS = 3;

    private interface Step {
        void run() throws Exception;
    }

    private final ShopService service = new ShopService("far");
    private final BlockingQueue<IBinder> callbacks = new LinkedBlockingQueue<>();
    private final Set<Long> answered = ConcurrentHashMap.newKeySet();
    private final Set<Long> refused = ConcurrentHashMap.newKeySet();
    private final AtomicLong lastNumber = new AtomicLong();
    private volatile boolean stopped;
    private Namespaces network;
    private ChildJvm nearJvm;
    private ChildJvm farJvm;

    @Test
    void aPartitionAndAKillOfEitherGatewayAreDeathsFromWhichCallersRecover() throws Exception {
        network = own(new Namespaces());
        server.serve("shop", Shop.class, service);
        names(server)
                .addService(
                        "shop.keeper", Calls.binderOf((code, data, reply) -> callbacks.add(data.readStrongBinder())));
        farJvm = gatewayIn(network.far, "far");
        nearJvm = gatewayIn(network.near, "near");
        Shop shop = client.connect("shop", Shop.class);
        List<Future<Object>> load = IntStream.range(0, CALLERS)
                .mapToObj(i -> Await.inBackground(() -> call(shop)))
                .toList();
        own(() -> stopped = true);
        awaitAnswers();
        long sockets = sockets();
        Usage nearUsage = usageOf(nearJvm);
        Usage farUsage = usageOf(farJvm);

        fail(network::cut, network::heal);
        until(
                "the gateways hold no more than before",
                () -> nearUsage.covers(usageOf(nearJvm)) && farUsage.covers(usageOf(farJvm)));
        fail(farJvm::kill, () -> gatewayIn(network.far, "far"));
        fail(nearJvm::kill, () -> gatewayIn(network.near, "near"));

        stopped = true;
        for (Future<Object> caller : load) {
            Await.get(caller);
        }
        List<Long> ran = List.copyOf(service.records());
        Set<Long> distinct = new HashSet<>(ran);
        assertThat(ran.size()).as("no call ran twice").isEqualTo(distinct.size());
        assertThat(distinct.containsAll(answered)).as("each answered call ran").isTrue();
        assertThat(refused.stream().filter(distinct::contains))
                .as("refused calls that ran")
                .isEmpty();
        until("no process is left over", () -> sockets() <= sockets);
    }

    private void fail(Step failure, Step repair) throws Exception {
        CountDownLatch notices = new CountDownLatch(2);
        IBinder keeper = find(client, "shop.keeper");
        Calls.call(keeper, 1, data -> data.writeStrongBinder(new Binder()));
        IBinder callback = callbacks.remove();
        keeper.linkToDeath(notices::countDown, 0);
        callback.linkToDeath(notices::countDown, 0);
        CompletableFuture<byte[]> pending =
                client.connect("shop", Shop.class).later(-(int) lastNumber.incrementAndGet());

        failure.run();
        until("both sides have heard of the death", () -> notices.getCount() == 0);
        assertThatThrownBy(() -> Await.get(pending)).isInstanceOf(DeadObjectException.class);
        repair.run();
        awaitAnswers();
        assertThat(keeper.pingBinder() || callback.pingBinder())
                .as("the dead come back")
                .isFalse();
    }

    /** Each number goes once, through a proxy that resends only what did not run. */
    private Object call(Shop shop) throws Exception {
        while (!stopped) {
            long number = lastNumber.incrementAndGet();
            try {
                shop.note(lastNumber.incrementAndGet());
                assertThat(shop.ring(number)).isEqualTo(-number);
                answered.add(number);
            } catch (CallRefusedException didNotRun) {
                refused.add(number);
            } catch (DeadObjectException mayHaveRun) {
                // It is in neither set.
            }
        }
        return null;
    }

    private void awaitAnswers() throws Exception {
        int before = answered.size();
        until("calls are answered", () -> answered.size() > before + 300);
    }

    private ChildJvm gatewayIn(String namespace, String name) throws Exception {
        ChildJvm jvm = new ChildJvm(List.of("ip", "netns", "exec", namespace), List.of(), Jvms.CLASS_PATH);
        own(jvm::kill);
        String directory = files.resolve(name).toString();
        String certificate = authority.certificate(name).toString();
        String key = authority.key(name).toString();
        String ca = authority.certificate("ca").toString();
        Await.get(jvm.start(none -> {
            Gateway.Builder gateway = Gateway.builder()
                    .tls(Path.of(certificate), Path.of(key), Path.of(ca))
                    .silence(Duration.ofSeconds(3))
                    .log(line -> {});
            String address = Namespaces.FAR_ADDRESS + ":7443";
            (name.equals("far")
                            ? gateway.listen(address).exports("shop*")
                            : gateway.connect(address).imports("shop*"))
                    .start(Driver.at(Path.of(directory)));
            return null;
        }));
        return jvm;
    }

    private static Usage usageOf(ChildJvm jvm) throws Exception {
        return Await.get(jvm.start(none -> {
            System.gc();
            return Usage.now();
        }));
    }
}
