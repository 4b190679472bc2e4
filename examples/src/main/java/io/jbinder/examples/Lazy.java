package io.jbinder.examples;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.servicemanager.LazyServiceRegistrar;

/** A process that ends by itself once its last client has gone. It needs a running manager. */
public class Lazy {
    public static void main(String[] args) {
        try (Driver driver = Driver.system()) {
            BinderProcess process = driver.open();
            LazyServiceRegistrar.of(process).registerService("media.IThumbnails/default", new Binder());
            process.joinThreadPool(); // Returns when the last client has gone.
        }
    }
}
