package io.jbinder.aidl.plain;

import io.jbinder.aidl.sample.IStudio;
import io.jbinder.aidl.sample.Point;
import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.Oneway;
import io.jbinder.parcel.RemoteException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;

@BinderInterface
interface Shop extends Callable<String> {
    enum Size {
        SMALL,
        LARGE
    }

    record Order(
            short number,
            char grade,
            Size size,
            Optional<Long> price,
            List<Integer> counts,
            Set<Size> sizes,
            Map<Size, List<Optional<String>>> notes,
            byte[][] photos,
            Size[] history,
            Point place,
            Result<Tree> outcome) {}

    record Tree(String name, List<Tree> children) {}

    sealed interface Result<T> {
        record Ok<T>(T value) implements Result<T> {}

        sealed interface Failed<T> extends Result<T> {}

        record Refused<T>(String why) implements Failed<T> {}
    }

    @BinderInterface
    @Oneway
    interface Listener {
        void sold(Size size);
    }

    Order echo(Order order);

    Result<Tree> echo(Result<Tree> result) throws RemoteException;

    IStudio echo(IStudio studio);

    boolean toggle(Listener listener);

    @Oneway
    void sell(Size... sizes);

    default void sellOneOfEach() {
        sell(Size.values());
    }
}
