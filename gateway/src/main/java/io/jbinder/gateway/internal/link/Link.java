package io.jbinder.gateway.internal.link;

import io.jbinder.gateway.internal.net.Pipe;
import io.jbinder.gateway.internal.wire.BadFrameException;
import io.jbinder.gateway.internal.wire.Frame;
import io.jbinder.gateway.internal.wire.FrameReader;
import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.platform.internal.jvm.Log;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One connection to another gateway, from the greeting to its end. It never comes back. For the loop only. */
public final class Link implements Pipe.Events {
    private static final int BEATS_IN_A_SILENCE = 5;
    private static final long SHORTEST_BEAT_MS = 20;

    private final Surroundings gateway;
    private final Pipe pipe;
    private final Consumer<Link> onGone;
    private final Outbound out;
    private final long silenceMs;
    private String peer;
    private @Nullable Session session;
    private int silentBeats;
    private boolean ended;

    /** The consumer is called on any thread, when the link has ended and its stand-ins have closed. */
    public Link(Surroundings gateway, Pipe pipe, Consumer<Link> onGone) {
        this.gateway = gateway;
        this.pipe = pipe;
        this.onGone = onGone;
        this.out = new Outbound(pipe, gateway.loop(), gateway.limits().bytes(), this::end);
        this.silenceMs = gateway.silence().toMillis();
        this.peer = pipe.address();
    }

    public void start() {
        pipe.open(this);
        out.send(new Frame.Hello(Frame.VERSION, gateway.maxSize(), (int) silenceMs));
        gateway.imported().all().forEach(pattern -> out.send(new Frame.Want(pattern)));
        listen();
    }

    @Override
    public void onMessage(byte[] message) {
        silentBeats = 0;
        try {
            FrameReader frames = new FrameReader(message, gateway.maxSize());
            while (!ended && frames.hasNext()) {
                onFrame(frames.next());
            }
        } catch (BadFrameException e) {
            end("the protocol was broken with " + e.getMessage());
        } catch (IOException e) {
            end(String.valueOf(e.getMessage()));
        } catch (RuntimeException | Error e) {
            onFault(e);
        }
    }

    @Override
    public void onReady() {
        out.flush();
    }

    @Override
    public void onClosed(String cause) {
        end(cause);
    }

    public void end(String cause) {
        if (ended) {
            return;
        }
        ended = true;
        gateway.log().accept((session == null ? "Cannot link to " : "Lost the link to ") + peer + ": " + cause);
        try {
            out.close(new Frame.Bye(cause));
        } finally {
            if (session == null) {
                onGone.accept(this);
            } else {
                session.end(Printable.of("the link to " + peer + " has ended: " + cause), () -> onGone.accept(this));
            }
            pipe.close();
        }
    }

    private void onFrame(Frame frame) throws IOException {
        if (frame instanceof Frame.Bye bye) {
            end("it says: " + bye.cause());
        } else if (session != null) {
            session.onFrame(frame);
        } else if (frame instanceof Frame.Hello hello) {
            String name = pipe.peerName();
            peer = name == null ? peer : name + " at " + peer;
            session = new Session(gateway, out, gateway.users().identityOf(name), peer, hello.maxSize(), this::onFault);
            beat(Math.max(SHORTEST_BEAT_MS, hello.silenceMs() / BEATS_IN_A_SILENCE));
            gateway.log().accept("Linked to " + peer);
            if (name != null && gateway.users().omits(name)) {
                gateway.log().accept("The policy has no line for '" + name + "', so its callers get the default user");
            }
        } else {
            throw new BadFrameException("a frame before the greeting");
        }
    }

    /** For any thread. Nobody knows what is left half done, so the link goes. */
    private void onFault(Throwable fault) {
        gateway.loop().post(() -> end("a gateway met an error: " + fault));
        Log.warn("A gateway's link ends after an error", fault);
    }

    private void beat(long periodMs) {
        if (!ended) {
            out.send(new Frame.Beat());
            gateway.loop().postAfter(periodMs, () -> beat(periodMs));
        }
    }

    /** It counts its own turns and not the time, so that a pause of this JVM is not held against the peer. */
    private void listen() {
        if (silentBeats++ > BEATS_IN_A_SILENCE - 1) {
            end("nothing was heard for " + silenceMs + " ms");
        } else if (!ended) {
            gateway.loop().postAfter(silenceMs / BEATS_IN_A_SILENCE, this::listen);
        }
    }
}
