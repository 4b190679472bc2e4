package io.jbinder.servicemanager.internal.binding;

import io.jbinder.engine.internal.seam.SystemWork;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.servicemanager.ServiceConnection;
import io.jbinder.servicemanager.internal.client.Client;
import io.jbinder.servicemanager.internal.client.Waiter;
import io.jbinder.servicemanager.internal.protocol.IBindingClient;
import io.jbinder.servicemanager.internal.protocol.IServiceHost;
import io.jbinder.servicemanager.internal.protocol.Names;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A client's binding. It follows the package from host to host until it is unbound or fails. */
final class Binding extends Waiter {
    final Target target;
    private final Client client;
    private final ServiceConnection connection;
    private @Nullable Attachment attachment;
    private boolean connected;
    private volatile boolean failed;
    private volatile boolean unbound;

    Binding(Client client, Target target, ServiceConnection connection) {
        super(client, Names.keyOfPackage(target.component().getPackageName()), target.autoCreate());
        this.client = client;
        this.target = target;
        this.connection = Objects.requireNonNull(connection, "connection");
    }

    boolean hasFailed() {
        return failed;
    }

    void unbind() {
        unbound = true;
        detach();
        close();
    }

    @Override
    public synchronized void onAvailable(IBinder host) {
        if (unbound
                || failed
                || (attachment != null && attachment.host.asBinder().equals(host))) {
            return;
        }
        detach();
        Attachment next = new Attachment(IServiceHost.Stub.asInterface(host));
        try {
            host.linkToDeath(next, 0);
        } catch (RemoteException dead) {
            // The manager hears of it too, and announces the next host.
            return;
        }
        attachment = next;
        client.courier()
                .post(
                        host,
                        next,
                        () -> next.host.bind(
                                target.component().getClassName(), target.action(), target.autoCreate(), next));
    }

    @Override
    public synchronized void onStartFailed(String cause) {
        if (!failed) {
            failed = true;
            detach();
            client.callbacks().run(this::close);
            tell(() -> connection.onBindingDied(target.component(), Printable.of(cause)));
        }
    }

    private synchronized void detach() {
        Attachment last = attachment;
        if (last != null) {
            attachment = null;
            last.host.asBinder().unlinkToDeath(last, 0);
            client.courier().post(last.host.asBinder(), last, () -> last.host.unbind(last));
            disconnect();
        }
    }

    private void disconnect() {
        if (connected) {
            connected = false;
            tell(() -> connection.onServiceDisconnected(target.component()));
        }
    }

    private void connect(@Nullable IBinder service) {
        disconnect();
        connected = service != null;
        if (service == null) {
            tell(() -> connection.onNullBinding(target.component()));
        } else {
            tell(() -> connection.onServiceConnected(target.component(), service));
        }
    }

    private void tell(Runnable notice) {
        client.callbacks().run(() -> {
            if (!unbound) {
                notice.run();
            }
        });
    }

    /** The binding at one host. What an earlier host still says is ignored. */
    private final class Attachment extends IBindingClient.Stub implements IBinder.DeathRecipient, SystemWork {
        final IServiceHost host;

        Attachment(IServiceHost host) {
            this.host = host;
        }

        @Override
        public void onConnected(@Nullable IBinder service) {
            ifCurrent(() -> connect(service));
        }

        @Override
        public void onDestroyed() {
            ifCurrent(Binding.this::disconnect);
        }

        @Override
        public void onFailed(String cause) {
            ifCurrent(() -> onStartFailed(cause));
        }

        @Override
        public void binderDied() {
            ifCurrent(Binding.this::detach);
        }

        private void ifCurrent(Runnable change) {
            synchronized (Binding.this) {
                if (equals(attachment)) {
                    change.run();
                }
            }
        }
    }
}
