package io.jbinder.aidl.plain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.aidl.plain.Shop.Order;
import io.jbinder.aidl.plain.Shop.Result;
import io.jbinder.aidl.plain.Shop.Size;
import io.jbinder.aidl.plain.Shop.Tree;
import io.jbinder.aidl.sample.IStudio;
import io.jbinder.aidl.sample.Point;
import io.jbinder.aidl.support.TwoProcesses;
import io.jbinder.engine.UncheckedRemoteException;
import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.RemoteException;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PlainInterfaceTest {
    @AutoClose
    private final TwoProcesses processes = new TwoProcesses();

    private Shop shop;

    private static final class Counter implements Shop {
        private final List<Listener> listeners = new CopyOnWriteArrayList<>();

        @Override
        public Order echo(Order order) {
            return order;
        }

        @Override
        public Result<Tree> echo(Result<Tree> result) {
            return result;
        }

        @Override
        public IStudio echo(IStudio studio) {
            return studio;
        }

        @Override
        public boolean toggle(Listener listener) {
            return !listeners.remove(listener) && listeners.add(listener);
        }

        @Override
        public void sell(Size... sizes) {
            listeners.forEach(listener -> Arrays.stream(sizes).forEach(listener::sold));
        }

        @Override
        public String call() throws IOException {
            throw new IOException("no line");
        }
    }

    @BeforeEach
    void connect() throws RemoteException {
        shop = ShopStub.asInterface(processes.serve(ShopStub.asBinder(new Counter())));
    }

    @Test
    void everyKindOfValueCrosses() throws RemoteException {
        Order order = new Order(
                (short) -2,
                '\uffee',
                Size.LARGE,
                Optional.of(1L << 40),
                Arrays.asList(1, null),
                Set.of(Size.SMALL),
                Map.of(Size.SMALL, List.of(Optional.empty(), Optional.of("gift"))),
                new byte[][] {{1}, null, {}},
                new Size[] {null, Size.SMALL},
                new Point(4),
                new Result.Ok<>(new Tree("root", List.of(new Tree("leaf", List.of())))));
        assertThat(shop.echo(order))
                .isNotSameAs(order)
                .usingRecursiveComparison()
                .isEqualTo(order);
        assertThat(shop.echo(new Result.Refused<>("closed"))).isEqualTo(new Result.Refused<>("closed"));
        IStudio studio = new IStudio.Delegator(new IStudio.Default());
        assertThat(shop.echo(studio)).isSameAs(studio);
    }

    @Test
    void nullCrossesAndANullOptionalArrivesEmpty() throws RemoteException {
        assertThat(shop.echo((Order) null)).isNull();
        assertThat(shop.echo((Result<Tree>) null)).isNull();
        assertThat(shop.echo(new Order((short) 0, ' ', null, null, null, null, null, null, null, null, null)))
                .isEqualTo(new Order((short) 0, ' ', null, Optional.empty(), null, null, null, null, null, null, null));
    }

    @Test
    void recordsNestUpToALimit() throws RemoteException {
        assertThat(shop.echo(nested(512))).isInstanceOf(Result.Ok.class);
        assertThatThrownBy(() -> shop.echo(nested(513)))
                .isInstanceOf(BadParcelableException.class)
                .hasMessageContaining("512");
    }

    @Test
    void aListenerIsCalledBackAndKeepsItsIdentity() throws InterruptedException {
        processes.client.startThreadPool();
        BlockingQueue<Size> sold = new LinkedBlockingQueue<>();
        Shop.Listener listener = sold::add;

        assertThat(shop.toggle(listener)).isTrue();
        shop.sellOneOfEach();

        assertThat(List.of(sold.take(), sold.take())).containsExactly(Size.SMALL, Size.LARGE);
        System.gc();
        assertThat(shop.toggle(listener)).as("found and removed").isFalse();
    }

    @Test
    void aStubNeitherHidesNorKeepsItsObject() {
        Shop local = new Counter();
        assertThat(ShopStub.asInterface(ShopStub.asBinder(local))).isSameAs(local);
        assertThat(ShopStub.asInterface(ShopStub.asBinder(shop)))
                .isEqualTo(shop)
                .hasSameHashCodeAs(shop);
        assertThat(ShopStub.asInterface(ShopStub.asBinder(null))).isNull();

        WeakReference<Shop> weak = new WeakReference<>(local);
        local = null;
        while (!weak.refersTo(null)) {
            System.gc();
        }
    }

    @Test
    void failuresAreCheckedOnlyWhereDeclared() {
        assertThatThrownBy(shop::call).isInstanceOf(RemoteException.class).hasMessageContaining("IOException: no line");
        processes.server.close();
        assertThatThrownBy(() -> shop.echo((Result<Tree>) null)).isInstanceOf(DeadObjectException.class);
        assertThatThrownBy(() -> shop.echo((Order) null))
                .isInstanceOf(UncheckedRemoteException.class)
                .hasCauseInstanceOf(DeadObjectException.class);
    }

    private static Result<Tree> nested(int records) {
        Tree tree = new Tree("", List.of());
        for (int i = 2; i < records; i++) {
            tree = new Tree("", List.of(tree));
        }
        return new Result.Ok<>(tree);
    }
}
