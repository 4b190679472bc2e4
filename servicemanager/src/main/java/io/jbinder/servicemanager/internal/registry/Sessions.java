package io.jbinder.servicemanager.internal.registry;

import io.jbinder.engine.internal.seam.Party;
import io.jbinder.servicemanager.internal.policy.Permission;
import io.jbinder.servicemanager.internal.protocol.IInspector;
import io.jbinder.servicemanager.internal.protocol.IProcessAgent;
import io.jbinder.servicemanager.internal.protocol.ProcessInfo;
import io.jbinder.servicemanager.internal.support.Caller;
import io.jbinder.servicemanager.internal.support.Courier;
import io.jbinder.servicemanager.internal.support.DeathWatch;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The processes that have introduced themselves. */
final class Sessions {
    private static final int NAMES_SHOWN = 8;

    private final Map<Caller, Session> byProcess = new LinkedHashMap<>();
    private final long ownId;
    private final DeathWatch deaths;
    private final Courier courier;

    Sessions(long ownId, DeathWatch deaths, Courier courier) {
        this.deaths = deaths;
        this.ownId = ownId;
        this.courier = courier;
    }

    void attach(Caller caller, IProcessAgent agent, IInspector inspector) {
        Session session = new Session(caller, Objects.requireNonNull(agent), Objects.requireNonNull(inspector));
        if (byProcess.putIfAbsent(caller, session) == null) {
            deaths.tie(agent.asBinder(), session);
            deaths.tie(inspector.asBinder(), session);
        }
    }

    /** Death notices are not enough: a process may have introduced itself with another's objects. */
    void sweep() {
        byProcess.values().stream()
                .filter(session -> session.process.isDead())
                .toList()
                .forEach(Session::onDeath);
    }

    void announceWithdrawal(Registration gone) {
        Session session = byProcess.get(gone.owner);
        if (session != null && !gone.owner.isDead()) {
            IProcessAgent agent = session.agent;
            String key = gone.key;
            long serial = gone.serial;
            courier.post(agent.asBinder(), List.of("withdrawn", key), () -> agent.onWithdrawn(key, serial));
        }
    }

    void askForHolders(Registration registration, long question) {
        Session session = byProcess.get(registration.owner);
        if (session != null) {
            IProcessAgent agent = session.agent;
            String name = registration.key;
            courier.post(agent.asBinder(), name, () -> agent.countHolders(name, question));
        }
    }

    @Nullable
    IInspector inspectorOf(Caller process) {
        Session session = byProcess.get(process);
        return session == null ? null : session.inspector;
    }

    /** The processes but the viewer that have a key which it may inspect; all of them, if it may inspect every key. */
    ProcessInfo[] list(Caller viewer, Access access, Stream<Registration> registrations) {
        sweep();
        Map<Caller, List<String>> keys = registrations
                .filter(each -> access.allows(viewer, Permission.INSPECT, each.key))
                .collect(Collectors.groupingBy(
                        each -> each.owner, Collectors.mapping(each -> each.key, Collectors.toList())));
        boolean seesAll = access.allows(viewer, Permission.INSPECT, "");
        return byProcess.entrySet().stream()
                .filter(entry -> !entry.getKey().equals(viewer) && (seesAll || keys.containsKey(entry.getKey())))
                .map(entry -> describe(entry.getKey(), entry.getValue(), keys.getOrDefault(entry.getKey(), List.of())))
                .toArray(ProcessInfo[]::new);
    }

    private ProcessInfo describe(Caller process, Session session, List<String> keys) {
        Party peer = process.peer();
        ProcessInfo info = new ProcessInfo();
        info.id = peer == null ? ownId : peer.id();
        info.pid = process.pid();
        info.uid = process.uid();
        info.nameCount = keys.size();
        info.names = keys.stream().limit(NAMES_SHOWN).toArray(String[]::new);
        info.inspector = session.inspector;
        return info;
    }

    private final class Session implements DeathWatch.Mortal {
        final Caller process;
        final IProcessAgent agent;
        final IInspector inspector;

        Session(Caller process, IProcessAgent agent, IInspector inspector) {
            this.process = process;
            this.agent = agent;
            this.inspector = inspector;
        }

        @Override
        public void onDeath() {
            byProcess.remove(process, this);
            deaths.untie(agent.asBinder(), this);
            deaths.untie(inspector.asBinder(), this);
        }
    }
}
