package io.jbinder.engine.internal.calls.callee;

/** Who waits for a peer's replies. */
public interface ReplyListener {
    /** Takes over a reply that came through the ring. */
    void onReply(Message reply);

    /** A bell has rung, perhaps for a reply in a slot. */
    void wakeAnswered();
}
