package io.jbinder.aidl.classic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.parcel.ParcelFileDescriptor;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.ServiceSpecificException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Calls every method of a {@link ClassicServer} through whichever proxy comes first on the class path. */
public final class ClassicClient {
    public static void main(String[] args) throws Exception {
        try (Driver driver = Driver.at(Path.of(args[0]))) {
            BinderProcess process = driver.open();
            process.startThreadPool();
            IClassic service =
                    IClassic.Stub.asInterface(process.getContextObject().getExtension());
            values(service);
            parcelables(service);
            objects(service);
            System.out.println("passed from " + ClassicServer.origin());
        }
    }

    private static void values(IClassic service) throws RemoteException {
        assertThat(service.show(true, (byte) -1, '\uffee', 3, 1L << 40, 1.5f, -2.5, null, "téxt"))
                .isEqualTo("[true, -1, \uffee, 3, 1099511627776, 1.5, -2.5, null, téxt]");
        byte[] bytes = {1, 2, 3};
        int[] squares = {9, 9, 9};
        String[] strings = {"old", "old"};
        double[] doubles = {0.5, 0};
        assertThat(service.arrays(new boolean[] {true, false}, new char[] {'o', 'k'}, bytes, squares, strings, doubles))
                .containsExactly(Long.MIN_VALUE, 2);
        assertThat(bytes).containsExactly(2, 2, 3);
        assertThat(squares).containsExactly(0, 1, 4);
        assertThat(strings).containsExactly("[true, false]ok", null);
        assertThat(doubles).containsExactly(0.5, -0.5);

        Map<?, ?> result = service.untyped(List.of("a", 1), Map.of("kept", true));
        assertThat(result).isEqualTo(Map.of("kept", true, "values", List.of("a", 1)));

        assertThat(service.getInterfaceVersion()).isEqualTo(3);
        assertThatThrownBy(() -> service.fail(42))
                .isInstanceOfSatisfying(
                        ServiceSpecificException.class,
                        e -> assertThat(e.errorCode).isEqualTo(42));
    }

    private static void parcelables(IClassic service) throws RemoteException {
        Item given = new Item();
        given.label = "given";
        given.marks = new long[] {5, 6};
        Item made = new Item();
        Item changed = new Item();
        assertThat(service.items(given, made, changed, null))
                .usingRecursiveComparison()
                .isEqualTo(given);
        assertThat(made.label).isEqualTo("made 3 null");
        assertThat(changed.count).isEqualTo(6);

        List<String> copied = new ArrayList<>(List.of("x", "y", "z"));
        List<Item> more = new ArrayList<>(List.of(made));
        assertThat(service.lists(new Item[] {given, null}, Arrays.asList("a", null), copied, more))
                .usingRecursiveComparison()
                .isEqualTo(Arrays.asList(given, null));
        assertThat(copied).containsExactly("a", null);
        assertThat(more).extracting(item -> item.label).containsExactly("made 3 null", "given");
    }

    private static void objects(IClassic service) throws Exception {
        CompletableFuture<String> heard = new CompletableFuture<>();
        IListener listener = new IListener.Stub() {
            @Override
            public void hear(String news) {
                heard.complete(news);
            }
        };
        Binder token = new Binder();
        assertThat(service.binders(token, List.of(token, service.asBinder()), listener))
                .isSameAs(listener);
        service.tell(listener, "news");
        assertThat(heard.get()).isEqualTo("news!");

        ParcelFileDescriptor[] pipe = ParcelFileDescriptor.createPipe();
        try (InputStream in = new ParcelFileDescriptor.AutoCloseInputStream(pipe[0]);
                ParcelFileDescriptor out = pipe[1]) {
            service.write(out, (byte) 77);
            assertThat(in.read()).isEqualTo(77);
        }
    }
}
