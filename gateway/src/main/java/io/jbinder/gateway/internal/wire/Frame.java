package io.jbinder.gateway.internal.wire;

/**
 * One message between two gateways. Each side numbers its own processes, objects and calls, and uses no number twice.
 * {@link FrameWriter} has the bytes.
 */
public sealed interface Frame {
    int VERSION = 1;

    /** The first of each side. It names the largest parcel that it takes, and the silence after which it gives up. */
    record Hello(int version, int maxSize, int silenceMs) implements Frame {}

    /** A sign of life. */
    record Beat() implements Frame {}

    /** The last of a side that ends the link. */
    record Bye(String cause) implements Frame {}

    /** Asks for the services of a name, or of the start of names and a {@code *}. */
    record Want(String pattern) implements Frame {}

    /** The name stands for this object from now on. It counts as sending the object. */
    record Offer(String name, int process, long object) implements Frame {}

    record Withdraw(String name) implements Frame {}

    /** It comes before any other mention of the sender's process. */
    record Joined(int process) implements Frame {}

    record Died(int process) implements Frame {}

    /** A two-way call. Its time left is -1 if it has no deadline. */
    record Call(
            long id,
            int caller,
            long target,
            int code,
            int flags,
            long chain,
            int depth,
            long nanosLeft,
            Payload payload)
            implements Frame {}

    /** The one answer to a call. With flags, the payload is the text of a status. */
    record Reply(long id, int flags, int status, Payload payload) implements Frame {}

    /** The caller has given up. */
    record Cancel(long id) implements Frame {}

    /** A oneway call from a process of the sender to an object that a process of the receiver owns. */
    record Oneway(int caller, int owner, long target, int code, int flags, Payload payload) implements Frame {}

    /** Oneway calls of this cost between the two processes have been delivered. */
    record Credit(int caller, int owner, int cost) implements Frame {}

    /** Gives back an object of the receiver's, as often as it has arrived. */
    record Release(long object, long count) implements Frame {}
}
