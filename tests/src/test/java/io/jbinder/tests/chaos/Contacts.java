package io.jbinder.tests.chaos;

import io.jbinder.engine.CallTimeoutException;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.servicemanager.IServiceCallback;
import io.jbinder.servicemanager.ServiceManager;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The services that a JVM has heard of. It subscribes once, so it relies on subscriptions to outlive managers. */
final class Contacts {
    record Contact(Role role, IBinder binder, int life, Tally tally) {}

    private final Map<Role, IBinder> announced = new ConcurrentHashMap<>();
    private final Map<Role, Contact> known = new ConcurrentHashMap<>();

    private final Ledger ledger;

    Contacts(Ledger ledger) {
        this.ledger = ledger;
    }

    void subscribe(ServiceManager manager, Role role) {
        manager.registerForNotifications(role.name(), new IServiceCallback.Stub() {
            @Override
            public void onRegistration(String name, IBinder binder) {
                announced.put(role, binder);
            }
        });
    }

    /** Null while no living service is known in that role. */
    Contact find(Role role) throws CallTimeoutException {
        IBinder binder = announced.get(role);
        if (binder == null || !binder.isBinderAlive()) {
            return null;
        }
        Contact contact = known.get(role);
        if (contact == null || contact.binder() != binder) {
            try (Parcel data = Parcel.obtain();
                    Parcel reply = Parcel.obtain()) {
                binder.transact(Service.IDENTIFY, data, reply, 0);
                contact = new Contact(role, binder, reply.readInt(), TallyStub.asInterface(reply.readStrongBinder()));
                known.put(role, contact);
            } catch (DeadObjectException e) {
                return null;
            } catch (CallTimeoutException e) {
                throw e;
            } catch (RemoteException e) {
                ledger.explain(e);
                return null;
            }
        }
        return contact;
    }

    void forgetDead() {
        announced.values().removeIf(binder -> !binder.pingBinder());
        known.values().removeIf(contact -> !contact.binder().pingBinder());
    }
}
