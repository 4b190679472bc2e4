package io.jbinder.engine.internal.calls.stream;

import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.CallingIdentity;
import io.jbinder.engine.internal.calls.thread.Work;
import io.jbinder.engine.internal.calls.thread.WorkQueue;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.platform.internal.jvm.Threads;
import org.jspecify.annotations.Nullable;

/** Runs a publisher's code in the pool as a handler would run: in its subscriber's turn, and under its identity. */
final class PublisherWork {
    private final Account account;
    private final @Nullable ClassLoader contextLoader = Thread.currentThread().getContextClassLoader();

    PublisherWork(Account account) {
        this.account = account;
    }

    Work of(Runnable task) {
        return new Work() {
            @Override
            public void run(BinderThread thread) {
                runAsSubscriber(task, thread.identity());
            }

            @Override
            public boolean isSystem() {
                return false;
            }

            @Override
            public WorkQueue.Share share() {
                return account.turns;
            }

            @Override
            public String describe() {
                return "a stream's publisher";
            }

            @Override
            public void discard() {}
        };
    }

    private void runAsSubscriber(Runnable task, CallingIdentity identity) {
        Peer earlierCaller = identity.caller();
        long earlierToken = identity.token();
        ClassLoader earlierLoader = Threads.swapContextLoader(contextLoader);
        try {
            identity.set(account.peer, CallingIdentity.NO_TOKEN);
            task.run();
        } finally {
            identity.set(earlierCaller, earlierToken);
            Threads.swapContextLoader(earlierLoader);
        }
    }
}
