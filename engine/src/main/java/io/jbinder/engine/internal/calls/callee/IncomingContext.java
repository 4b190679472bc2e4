package io.jbinder.engine.internal.calls.callee;

import io.jbinder.engine.Binder;
import io.jbinder.engine.Interceptor;
import io.jbinder.engine.internal.calls.context.Interception;
import io.jbinder.engine.internal.calls.context.Metadata;
import io.jbinder.engine.internal.calls.thread.Frame;
import io.jbinder.engine.internal.calls.typed.ResultCalls;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.objects.Expectant;
import io.jbinder.engine.internal.objects.MethodNames;
import io.jbinder.engine.internal.objects.Node;
import io.jbinder.engine.internal.objects.Relay;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Takes the metadata off a call, and runs its handler inside the process's interceptors. */
final class IncomingContext {
    private final List<Interceptor> interceptors;

    IncomingContext(List<Interceptor> interceptors) {
        this.interceptors = interceptors;
    }

    void dispatch(Frame frame, Peer caller, Node node, Binder binder, Header call, @Nullable String descriptor)
            throws Throwable {
        Map<String, String> metadata = Map.of();
        if (descriptor == null && (call.flags & Header.FLAG_METADATA) != 0 && !(binder instanceof Relay)) {
            metadata = Metadata.split(frame.data());
        }
        if (!interceptors.isEmpty() && call.code == IBinder.INTERFACE_TRANSACTION) {
            // Interceptors do not see this query, so it must not reach an onTransact that ignores its code.
            frame.restartReply();
            frame.reply().writeString(binder.getInterfaceDescriptor());
            return;
        }
        Interception interception = !interceptors.isEmpty() && runsUsersCode(node, binder, call.code)
                ? new Interception(
                        MethodNames.interfaceOf(binder),
                        MethodNames.methodOf(binder, call.code),
                        call.isOneway(),
                        caller,
                        call.deadline,
                        metadata)
                : null;
        Throwable failure = null;
        try {
            if (interception != null) {
                interception.begin(interceptors);
                metadata = interception.metadata();
            }
            frame.setContext(metadata, interception);
            if (!Invoker.dispatch(frame, node, binder, call, descriptor)) {
                failure = new RemoteException("There is no method " + MethodNames.inWords(binder, call.code));
            }
        } catch (Throwable e) {
            failure = e;
            throw e;
        } finally {
            frame.setContext(Map.of(), null);
            if (interception != null) {
                interception.returned(failure);
            }
        }
    }

    /** It goes by the object and the code, and by nothing that the caller says of itself. */
    private static boolean runsUsersCode(Node node, Binder binder, int code) {
        return switch (code) {
            case IBinder.PING_TRANSACTION,
                    IBinder.EXTENSION_TRANSACTION,
                    IBinder.DEBUG_PID_TRANSACTION,
                    ResultCalls.CANCEL -> false;
            default -> !node.isSystem() && !(binder instanceof Expectant);
        };
    }
}
