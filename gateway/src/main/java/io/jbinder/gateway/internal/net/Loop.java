package io.jbinder.gateway.internal.net;

import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.MultiThreadIoEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.epoll.Epoll;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollIoHandler;
import io.grpc.netty.shaded.io.netty.channel.nio.NioIoHandler;
import io.jbinder.platform.internal.jvm.Threads;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/** The one thread of a gateway that reads and writes the network. Nothing that it runs may wait. */
public final class Loop implements AutoCloseable {
    final boolean epoll = Epoll.isAvailable();
    final EventLoopGroup group = new MultiThreadIoEventLoopGroup(
            1,
            (ThreadFactory) task -> Threads.newDaemon("binder:gateway-loop", task),
            epoll ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());

    /** After the loop has closed, the task is dropped. */
    public void post(Runnable task) {
        try {
            group.execute(task);
        } catch (RejectedExecutionException closed) {
            // Every link has ended by then.
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Its tasks report their own failures.
    public void postAfter(long delayMs, Runnable task) {
        try {
            group.schedule(task, delayMs, TimeUnit.MILLISECONDS);
        } catch (RejectedExecutionException closed) {
            // Every link has ended by then.
        }
    }

    /** At once, if this is the loop's thread. */
    void run(Runnable task) {
        if (group.next().inEventLoop()) {
            task.run();
        } else {
            post(task);
        }
    }

    @Override
    public void close() {
        group.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
    }
}
