package io.jbinder.engine.internal.transport;

/** Where idle loopers sleep. The one that lay down last is woken first. */
public interface Sleepers {
    /** One looper's place. */
    interface Sleeper extends AutoCloseable {
        /**
         * Sleeps until a wake-up or a bell, and may return for no reason.
         *
         * @param interruptible whether an interrupt must end the sleep soon
         */
        void sleep(boolean interruptible);

        /** Passes the bells that ended the last sleep on to their channels. */
        void answerBells();

        @Override
        void close();
    }

    Sleeper newSleeper();

    /** Wakes one sleeper, or else the next to lie down. A second call before it is up may wake no other. */
    void wakeOne();

    /** Wakes all, and lets nobody sleep again. */
    void close();
}
