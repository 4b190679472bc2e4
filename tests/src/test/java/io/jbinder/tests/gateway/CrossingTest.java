package io.jbinder.tests.gateway;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.askBinder;
import static io.jbinder.tests.harness.Calls.askInt;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.oneway;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.CallContext;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.Driver;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.seam.ProcessSeam;
import io.jbinder.gateway.Gateway;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.servicemanager.Endpoint;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import java.io.FileDescriptor;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Flow;
import java.util.concurrent.Future;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The object model, through two gateways with TLS. */
class CrossingTest extends TwoWorlds {
    private final ShopService service = new ShopService("far");
    private Gateway listener;
    private Shop shop;

    @BeforeEach
    void link() throws Exception {
        server.serve("shop", Shop.class, service);
        listener = listen("shop*");
        connect(listener, "shop", "shop.*");
        shop = client.connect("shop", Shop.class);
        assertThat(shop.name()).isEqualTo("far");
    }

    @Test
    void identityMetadataDeadlinesAndExceptionsCross() throws Exception {
        CallContext tenant = CallContext.attach("tenant", "acme");
        try (tenant) {
            assertThat(shop.whoAmI()).isEqualTo("65534 0 remote:near {tenant=acme}");
        }
        assertThat(shop.millisLeft()).isEqualTo(-1);
        assertThat(Calls.within(Duration.ofHours(1), shop::millisLeft)).isBetween(3_500_000L, 3_620_000L);
        assertThatThrownBy(() -> shop.buy("tea"))
                .isExactlyInstanceOf(Shop.SoldOut.class)
                .hasMessage("tea")
                .cause()
                .hasMessageContaining("another user's");
    }

    @Test
    void aCallerWhoGivesUpIsSeenToHaveGone() throws Exception {
        Future<?> lingering = Await.inBackground(() -> {
            shop.linger();
            return null;
        });
        assertThat(service.next()).isEqualTo(1);
        assertThat(shop.name()).as("a call beside the slow one").isEqualTo("far");
        lingering.cancel(true);
        assertThat(service.next()).isEqualTo(2);
    }

    @Test
    void futuresCompleteAndAreCancelled() throws Exception {
        assertThat(Await.get(shop.later(3 << 20))).isEqualTo(Calls.bytes(3 << 20));
        shop.later(-7).cancel(true);
        assertThat(service.next()).isEqualTo(-7);
    }

    @Test
    void aResultThatCannotBeDeliveredFailsItsFuture() {
        Endpoint small = own(Endpoint.open(near, ProcessConfig.defaults().withRegionSize(64 << 10)));
        assertThatThrownBy(() -> Await.get(small.connect("shop", Shop.class).later(1 << 20)))
                .hasMessageContaining("could not send the result");
    }

    @Test
    void aStreamGoesThereAndBack() throws Exception {
        List<Long> sent = LongStream.range(0, 2000).boxed().toList();
        SubmissionPublisher<Long> source = new SubmissionPublisher<>();
        CompletableFuture<List<Long>> received = new CompletableFuture<>();
        shop.echo(source).subscribe(new Flow.Subscriber<>() {
            private final List<Long> items = new ArrayList<>();

            @Override
            public void onSubscribe(Flow.Subscription subscription) {
                subscription.request(Long.MAX_VALUE);
            }

            @Override
            public void onNext(Long item) {
                items.add(item);
            }

            @Override
            public void onError(Throwable failure) {
                received.completeExceptionally(failure);
            }

            @Override
            public void onComplete() {
                received.complete(items);
            }
        });
        until("the subscription has arrived", () -> source.hasSubscribers() || received.isDone());
        sent.forEach(source::submit);
        source.close();
        assertThat(Await.get(received)).isEqualTo(sent);
    }

    @Test
    void objectsHaveOneProxyAndComeHomeAsThemselves() throws Exception {
        Binder theirs = new Binder();
        IBinder echo = remote("echo", Calls.echo());
        IBinder giver = remote("giver", binderOf((code, data, reply) -> reply.writeStrongBinder(theirs)));
        Endpoint third = endpoint(far);
        names(third).addService("shop.third", Calls.echo());
        Binder mine = new Binder();

        IBinder proxy = askBinder(giver, 1);
        assertThat(askBinder(giver, 1)).isSameAs(proxy);
        for (IBinder target : List.of(echo, find(client, "shop.third"))) {
            for (IBinder object : List.of(mine, proxy, echo)) {
                assertThat(Calls.<IBinder>call(
                                target, 1, data -> data.writeStrongBinder(object), Parcel::readStrongBinder))
                        .isSameAs(object);
            }
        }
        IBinder judge =
                remote("judge", binderOf((code, data, reply) -> reply.writeBoolean(data.readStrongBinder() == theirs)));
        assertThat(Calls.<Boolean>call(judge, 1, data -> data.writeStrongBinder(proxy), Parcel::readBoolean))
                .isTrue();
    }

    @Test
    void aReleaseCrossesWithoutTheCollector() throws Exception {
        Binder theirs = new Binder();
        IBinder giver = remote("giver", binderOf((code, data, reply) -> reply.writeStrongBinder(theirs)));
        BinderProxy proxy = (BinderProxy) askBinder(giver, 1);
        ProcessSeam owner = ProcessSeam.of(server.process());
        assertThat(owner.holdersOf(theirs)).isNotEmpty();
        proxy.release();
        until("nobody holds it", () -> owner.holdersOf(theirs).isEmpty());
    }

    @Test
    void nestedCallsRunOnTheThreadsThatWait() throws Exception {
        Set<Thread> threads = ConcurrentHashMap.newKeySet();
        IBinder theirs = remote("bouncer", bouncer(threads));
        IBinder mine = bouncer(threads);
        call(theirs, 100, data -> {
            data.writeStrongBinder(mine);
            data.writeStrongBinder(theirs);
        });
        assertThat(threads).hasSize(2).contains(Thread.currentThread());
    }

    @Test
    void aSlowReceiverHoldsUpItsSenderAndNobodyElse() throws Exception {
        CountDownLatch gate = new CountDownLatch(1);
        List<Integer> received = Collections.synchronizedList(new ArrayList<>());
        IBinder slow = remote("slow", binderOf((code, data, reply) -> {
            gate.await();
            received.add(data.readInt());
        }));
        byte[] padding = new byte[16 << 10];
        int[] sent = {0};
        assertThatThrownBy(() -> {
                    for (; sent[0] < 2000; sent[0]++) {
                        Calls.within(Duration.ofMillis(500), () -> {
                            oneway(slow, 1, data -> {
                                data.writeInt(sent[0]);
                                data.writeByteArray(padding);
                            });
                            return null;
                        });
                    }
                })
                .isInstanceOf(CallTimeoutException.class);

        // A small call still finds room. It queues behind the flood, and must not be in another sender's way.
        shop.note(4);
        Shop others = endpoint(near).connect("shop", Shop.class);
        others.note(5);
        assertThat(service.next()).isEqualTo(5);
        assertThat(shop.ring(6)).isEqualTo(-6);

        gate.countDown();
        until("all have run", () -> received.size() == sent[0]);
        assertThat(received).isEqualTo(IntStream.range(0, sent[0]).boxed().toList());
        assertThat(List.of(service.next(), service.next())).containsExactly(6L, 4L);
    }

    @Test
    void theOnewayCallsOfAProcessThatHasEndedStillRun() throws Exception {
        Endpoint brief = endpoint(near);
        Shop its = brief.connect("shop", Shop.class);
        for (long i = 0; i < 20_000; i++) {
            its.note(i);
        }
        brief.process().close();
        for (long i = 0; i < 20_000; i++) {
            assertThat(service.next()).isEqualTo(i);
        }
    }

    @Test
    void aDescriptorIsRefusedAndTheCallDoesNotRun() throws Exception {
        AtomicInteger runs = new AtomicInteger();
        IBinder target = remote("counter", binderOf((code, data, reply) -> {
            if (code == 3) {
                reply.writeFileDescriptor(FileDescriptor.err);
            }
            reply.writeInt(runs.incrementAndGet());
        }));
        Calls.Writer descriptor = data -> data.writeFileDescriptor(FileDescriptor.err);
        assertThatThrownBy(() -> call(target, 1, descriptor)).hasMessageContaining("descriptor cannot cross");
        assertThatThrownBy(() -> oneway(target, 1, descriptor)).hasMessageContaining("descriptor cannot cross");
        assertThat(askInt(target, 2)).isEqualTo(1);
        assertThatThrownBy(() -> call(target, 3)).hasMessageContaining("descriptor cannot cross");
    }

    @Test
    void aDeathIsThatOfOneProcessInEitherDirection() throws Exception {
        CountDownLatch clientDied = new CountDownLatch(1);
        CountDownLatch serviceDied = new CountDownLatch(1);
        List<IBinder> kept = new CopyOnWriteArrayList<>();
        Endpoint mortal = endpoint(far);
        names(mortal).addService("shop.mortal", binderOf((code, data, reply) -> {
            kept.add(data.readStrongBinder());
            kept.get(0).linkToDeath(clientDied::countDown, 0);
        }));
        Endpoint visitor = endpoint(near);
        call(find(visitor, "shop.mortal"), 1, data -> data.writeStrongBinder(new Binder()));
        IBinder proxy = find(client, "shop.mortal");
        proxy.linkToDeath(serviceDied::countDown, 0);

        visitor.process().close();
        clientDied.await();
        assertThat(proxy.pingBinder()).isTrue();
        mortal.process().close();
        serviceDied.await();
        until("the name has gone", () -> names(client).checkService("shop.mortal") == null);
        assertThat(shop.name()).isEqualTo("far");
    }

    @Test
    void callsPastTheLimitAreRefusedOnThatLinkAlone() throws Exception {
        CountDownLatch gate = new CountDownLatch(1);
        names(endpoint(far)).addService("shop.held", binderOf((code, data, reply) -> gate.await()));
        IBinder held = find(client, "shop.held");
        Driver elsewhere = world("elsewhere");
        start(authority.gateway("near").connect(addressOf(listener)).imports("shop"), elsewhere);
        List<Future<Exception>> calls = IntStream.rangeClosed(0, 1024)
                .mapToObj(i -> Await.inBackground(() -> failureOf(held)))
                .toList();
        until("one is refused", () -> calls.stream().anyMatch(Future::isDone));
        assertThat(endpoint(elsewhere).connect("shop", Shop.class).name()).isEqualTo("far");
        gate.countDown();
        List<Exception> failures = new ArrayList<>();
        for (Future<Exception> each : calls) {
            Optional.ofNullable(Await.get(each)).ifPresent(failures::add);
        }
        assertThat(failures).singleElement().asString().contains("at most 1024 calls in flight");
        assertThat(shop.name()).isEqualTo("far");
    }

    private static Exception failureOf(IBinder target) {
        try {
            call(target, 1);
            return null;
        } catch (Exception e) {
            return e;
        }
    }

    private IBinder remote(String name, Binder object) throws Exception {
        names(server).addService("shop." + name, object);
        return find(client, "shop." + name);
    }

    /** Calls the first object of its request with the two swapped, until the code has counted down. */
    private static Binder bouncer(Set<Thread> threads) {
        return binderOf((code, data, reply) -> {
            threads.add(Thread.currentThread());
            IBinder next = data.readStrongBinder();
            IBinder after = data.readStrongBinder();
            if (code > 1) {
                call(next, code - 1, request -> {
                    request.writeStrongBinder(after);
                    request.writeStrongBinder(next);
                });
            }
        });
    }
}
