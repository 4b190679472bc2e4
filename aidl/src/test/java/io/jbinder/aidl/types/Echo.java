package io.jbinder.aidl.types;

import com.google.protobuf.ByteString;
import com.google.protobuf.Struct;
import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;

/** Returns what it gets. */
final class Echo implements Catalog {
    private final BlockingQueue<String> posted = new LinkedBlockingQueue<>();
    private volatile boolean inPlace;

    public static void main(String[] args) throws IOException {
        try (Driver driver = Driver.at(Path.of(args[0]))) {
            BinderProcess process = driver.open();
            process.becomeContextManager((Binder) CatalogStub.asBinder(new Echo()));
            process.startThreadPool();
            System.out.println("serving");
            System.in.read();
        }
    }

    @Override
    public Amounts amounts(Amounts value) {
        return noted(value);
    }

    @Override
    public Times times(Times value) {
        return noted(value);
    }

    @Override
    public Groups groups(Groups value) {
        return noted(value);
    }

    @Override
    public Adapted adapted(Adapted value) {
        return noted(value);
    }

    @Override
    public ByteBuffer buffer(ByteBuffer value) {
        return noted(value);
    }

    @Override
    public Struct message(Struct value) {
        return noted(value);
    }

    @Override
    public ByteString bytes(ByteString value) {
        return noted(value);
    }

    @Override
    public Classes.Order order(Classes.Order value) {
        return noted(value);
    }

    @Override
    public Classes.Page<String> page(Classes.Page<String> value) {
        return noted(value);
    }

    @Override
    public Classes.Point point(Classes.Point value) {
        return noted(value);
    }

    @Override
    public Classes.Size size(Classes.Size value) {
        return noted(value);
    }

    @Override
    public CompletableFuture<? extends BigDecimal> later(BigDecimal value) {
        return CompletableFuture.completedFuture(value);
    }

    @Override
    public void post(UUID id, Instant at, Classes.Point point) {
        posted.add(noted(id + " " + at + " " + point.x + " " + point.y));
    }

    @Override
    public void postSize(Classes.Size size) {
        posted.add(noted(size.width + "x" + size.height));
    }

    @Override
    public String posted() {
        try {
            return posted.take();
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public boolean wasInPlace() {
        return inPlace;
    }

    private <T> T noted(T value) {
        inPlace = StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> frame.getMethodName().equals("onSlotTransact")));
        return value;
    }
}
