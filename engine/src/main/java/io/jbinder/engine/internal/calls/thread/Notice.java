package io.jbinder.engine.internal.calls.thread;

/** Work that is no call: the news of a death, or of a lost result. */
public record Notice(Runnable news, @Override boolean isSystem) implements Work {
    @Override
    public void run(BinderThread thread) {
        news.run();
    }

    @Override
    public void discard() {}
}
