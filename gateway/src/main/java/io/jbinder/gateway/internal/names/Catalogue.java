package io.jbinder.gateway.internal.names;

import io.jbinder.engine.BinderProxy;
import io.jbinder.servicemanager.ServiceManager;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The services of this world that may be exported. Safe for any thread. */
public final class Catalogue {
    private final ServiceManager manager;
    private final Patterns exported;

    public Catalogue(ServiceManager manager, Patterns exported) {
        this.manager = manager;
        this.exported = exported;
    }

    public boolean mayHave(String pattern) {
        return exported.overlap(pattern);
    }

    /** Those that run now. It throws as the manager does, when that is absent or denies a listing. */
    public Map<String, BinderProxy> find(Collection<String> wanted) {
        Set<String> names = new TreeSet<>(wanted);
        names.addAll(exported.all());
        if (wanted.stream().anyMatch(Patterns::isPrefix)
                && exported.all().stream().anyMatch(Patterns::isPrefix)) {
            names.addAll(List.of(manager.listServices()));
        }
        Map<String, BinderProxy> found = new LinkedHashMap<>();
        for (String name : names) {
            if (exported.match(name)
                    && wanted.stream().anyMatch(pattern -> Patterns.matches(pattern, name))
                    && manager.checkService(name) instanceof BinderProxy service) {
                found.put(name, service);
            }
        }
        return found;
    }
}
