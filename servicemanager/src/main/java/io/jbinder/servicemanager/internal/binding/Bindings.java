package io.jbinder.servicemanager.internal.binding;

import io.jbinder.servicemanager.ComponentName;
import io.jbinder.servicemanager.Intent;
import io.jbinder.servicemanager.ServiceConnection;
import io.jbinder.servicemanager.internal.client.Client;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/** The bindings of a client process, by connection. */
public final class Bindings {
    private final Client client;
    private final IdentityHashMap<ServiceConnection, List<Binding>> byConnection = new IdentityHashMap<>();

    public Bindings(Client client) {
        this.client = client;
    }

    public boolean bind(Intent intent, ServiceConnection connection, boolean autoCreate) {
        ComponentName component = intent.getComponent();
        if (component == null) {
            throw new IllegalArgumentException("The intent must name a component: " + intent);
        }
        Binding binding = new Binding(client, new Target(component, intent.getAction(), autoCreate), connection);
        if (!add(connection, binding)) {
            return true;
        }
        boolean known = false;
        try {
            known = binding.open();
            return known;
        } finally {
            if (!known) {
                remove(connection, binding);
                binding.unbind();
            }
        }
    }

    public void unbind(ServiceConnection connection) {
        List<Binding> bindings;
        synchronized (this) {
            bindings = byConnection.remove(connection);
        }
        if (bindings == null) {
            throw new IllegalArgumentException("The connection is not bound: " + connection);
        }
        bindings.forEach(Binding::unbind);
    }

    /** False if the connection has such a binding already. */
    private synchronized boolean add(ServiceConnection connection, Binding binding) {
        List<Binding> bindings = byConnection.computeIfAbsent(connection, unbound -> new ArrayList<>(1));
        bindings.removeIf(Binding::hasFailed);
        return bindings.stream().noneMatch(each -> each.target.isSameAs(binding.target)) && bindings.add(binding);
    }

    private synchronized void remove(ServiceConnection connection, Binding binding) {
        byConnection.computeIfPresent(connection, (same, all) -> all.remove(binding) && all.isEmpty() ? null : all);
    }
}
