package io.jbinder.servicemanager.internal.binding;

import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.internal.protocol.IBindingClient;
import io.jbinder.servicemanager.internal.support.Caller;
import io.jbinder.servicemanager.internal.support.Courier;
import io.jbinder.servicemanager.internal.support.DeathWatch;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A binding as its host sees it. */
final class Tenant implements DeathWatch.Mortal {
    final Caller caller;
    final String className;
    final @Nullable String action;
    final boolean autoCreate;

    private final IBindingClient callback;
    private final Courier courier;
    private final Consumer<Tenant> evictor;
    private volatile boolean left;

    Tenant(
            Caller caller,
            IBindingClient callback,
            String className,
            @Nullable String action,
            boolean autoCreate,
            Courier courier,
            Consumer<Tenant> evictor) {
        this.caller = caller;
        this.callback = callback;
        this.className = className;
        this.action = action;
        this.autoCreate = autoCreate;
        this.courier = courier;
        this.evictor = evictor;
    }

    IBinder binder() {
        return callback.asBinder();
    }

    void leave() {
        left = true;
    }

    void connect(@Nullable IBinder service) {
        tell(() -> callback.onConnected(service));
    }

    void disconnect() {
        tell(callback::onDestroyed);
    }

    /** The client answers by unbinding. */
    void fail(String cause) {
        tell(() -> callback.onFailed(cause));
    }

    @Override
    public void onDeath() {
        evictor.accept(this);
    }

    private void tell(Courier.Letter news) {
        if (!left) {
            courier.post(binder(), binder(), news);
        }
    }
}
