package io.jbinder.jmh.internal.binder;

import io.jbinder.engine.Deadline;
import io.jbinder.engine.Driver;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.jmh.internal.rig.Echo;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.Server;
import io.jbinder.jmh.internal.rig.Words;
import io.jbinder.servicemanager.Endpoint;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** The echo of records through {@link Endpoint}: as it is, with a deadline, and past an interceptor on each side. */
public final class EndpointCalls {
    private static final String NAME = "desk";
    private static final String INTERCEPTED = "intercepted";
    private static final Duration TIMEOUT = Duration.ofMinutes(1);

    // What a tracing library sends.
    private static final String KEY = "traceparent";
    private static final String VALUE = "00-" + "5".repeat(32) + "-" + "7".repeat(16) + "-01";

    /** Serves the desk under its name. */
    public static final class Serving implements Server {
        @Override
        public void start(Rig.Folders folders, List<String> arguments) {
            ProcessConfig config = ProcessConfig.defaults();
            if (arguments.contains(INTERCEPTED)) {
                config = config.withIncomingInterceptor(
                        call -> Words.require(VALUE.equals(call.metadata().get(KEY))));
            }
            Endpoint endpoint = Endpoint.open(Driver.at(folders.files()), config);
            // Waits for Chronicle, whose start would otherwise fall into a measurement.
            endpoint.process().snapshot().arenas();
            endpoint.serve(NAME, Desk.class, new DeskService());
        }
    }

    private EndpointCalls() {}

    public static Echo.Endpoint plain(Rig rig) throws IOException {
        rig.start(Serving.class);
        return DeskCalls.records(connect(rig, ProcessConfig.defaults()));
    }

    public static Echo.Endpoint withDeadline(Rig rig) throws Exception {
        Echo echo = plain(rig).newCaller();
        return () -> seed -> {
            Deadline deadline = Deadline.after(TIMEOUT);
            try (deadline) {
                echo.call(seed);
            }
        };
    }

    public static Echo.Endpoint intercepted(Rig rig) throws IOException {
        rig.start(Serving.class, INTERCEPTED);
        return DeskCalls.records(
                connect(rig, ProcessConfig.defaults().withOutgoingInterceptor(call -> call.putMetadata(KEY, VALUE))));
    }

    private static Desk connect(Rig rig, ProcessConfig config) throws IOException {
        return Endpoint.open(rig.own(Driver.at(rig.folders().files())), config).connect(NAME, Desk.class);
    }
}
