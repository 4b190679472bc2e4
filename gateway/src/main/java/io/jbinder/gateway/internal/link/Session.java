package io.jbinder.gateway.internal.link;

import io.jbinder.gateway.internal.trust.Users;
import io.jbinder.gateway.internal.wire.BadFrameException;
import io.jbinder.gateway.internal.wire.Frame;
import io.jbinder.gateway.internal.wire.Payload;
import java.util.function.Consumer;

/** A link from the peer's greeting on: it puts the parts together, and gives each frame to its own. For the loop. */
final class Session {
    private final Surroundings gateway;
    private final StandIns standIns;
    private final LocalProcesses processes;
    private final Exports exports;
    private final Imports imports;
    private final OutgoingCalls outgoing;
    private final IncomingCalls calls;
    private final IncomingOneways oneways;
    private final NamesOut namesOut;
    private final NamesIn namesIn;
    private boolean ended;

    Session(
            Surroundings gateway,
            Outbound out,
            Users.Identity identity,
            String peer,
            int peersMaxSize,
            Consumer<Throwable> onFault) {
        this.gateway = gateway;
        standIns = new StandIns(gateway, identity, id -> gateway.loop().post(() -> onLocalDeath(id)));
        processes = new LocalProcesses(standIns.keeper, out);
        exports = new Exports(
                standIns.keeper, processes, gateway.loop(), gateway.limits().objects());
        Packer packer = new Packer(standIns, exports, peersMaxSize);
        outgoing = new OutgoingCalls(out, packer, processes, gateway.log());
        imports = new Imports(
                standIns, out, gateway.loop(), outgoing, gateway.limits().objects());
        calls = new IncomingCalls(
                out, packer, exports, gateway.workers(), gateway.limits().bytes(), onFault);
        oneways = new IncomingOneways(out, exports, gateway, onFault);
        namesOut = new NamesOut(gateway, exports, out, peer);
        namesIn = new NamesIn(gateway.imported(), gateway.registrar(), peer);
    }

    void onFrame(Frame frame) {
        if (frame instanceof Frame.Oneway call) {
            oneways.onOneway(call, standIns.caller(call.caller()), arrivalOf(call.payload()));
        } else if (frame instanceof Frame.Call call) {
            calls.onCall(call, standIns.caller(call.caller()), arrivalOf(call.payload()));
        } else if (frame instanceof Frame.Reply reply) {
            outgoing.onReply(reply, arrivalOf(reply.payload()));
        } else if (frame instanceof Frame.Credit credit) {
            StandIn owner = standIns.find(credit.owner());
            if (owner != null) {
                owner.window.giveBack(credit.caller(), credit.cost());
            }
        } else if (frame instanceof Frame.Release release) {
            exports.release(release.object(), release.count());
        } else if (frame instanceof Frame.Cancel cancel) {
            calls.onCancel(cancel.id());
        } else if (frame instanceof Frame.Joined joined) {
            standIns.add(joined.process());
        } else if (frame instanceof Frame.Died died) {
            StandIn dead = standIns.find(died.process());
            if (dead == null) {
                throw new BadFrameException("the death of the unknown process " + died.process());
            }
            bury(dead);
        } else if (frame instanceof Frame.Want want) {
            namesOut.onWant(want.pattern());
        } else if (frame instanceof Frame.Offer offer) {
            namesIn.onOffer(offer.name(), imports.receive(offer.process(), offer.object()));
        } else if (frame instanceof Frame.Withdraw withdraw) {
            namesIn.onWithdraw(withdraw.name());
        } else if (frame instanceof Frame.Hello) {
            throw new BadFrameException("a second greeting");
        }
    }

    /** Everything behind the link dies. The action runs on another thread, once this world has seen that. */
    void end(String cause, Runnable then) {
        ended = true;
        namesOut.end();
        standIns.keeper.markDead();
        standIns.living().forEach(this::bury);
        outgoing.end(cause);
        calls.end();
        gateway.workers().execute(() -> {
            try {
                // The keeper goes last, since the others' last oneway calls need their targets to be held.
                standIns.awaitClosed();
                standIns.keeper.close();
            } finally {
                then.run();
            }
        });
    }

    private Arrival arrivalOf(Payload payload) {
        return new Arrival(payload, imports, exports);
    }

    private void bury(StandIn dead) {
        standIns.bury(dead, () -> exports.forget(dead.ifOpen()));
        if (!dead.importIds.isEmpty()) {
            namesIn.onDeath(dead);
            imports.onDeath(dead);
        }
    }

    /** What the process sent before it died goes first, such as the result of a future. */
    private void onLocalDeath(long processId) {
        LocalProcesses.Member dead = ended ? null : processes.markDead(processId);
        if (dead != null) {
            gateway.workers().execute(() -> {
                StandIn.lingerWhile(() -> standIns.mayHaveCallsOf(processId));
                exports.onDeath(dead);
            });
        }
    }
}
