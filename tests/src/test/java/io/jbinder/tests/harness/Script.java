package io.jbinder.tests.harness;

import io.jbinder.engine.ProcessConfig;
import java.io.Serializable;

/** Code that an {@link Actor} runs, in whichever JVM it is. It may capture only what can be serialized. */
public interface Script<T> extends Serializable {
    T run(Stage stage) throws Exception;

    /** A script with no result. */
    interface Action extends Serializable {
        void run(Stage stage) throws Exception;
    }

    /** Changes the default settings. */
    interface Setup extends Serializable {
        ProcessConfig apply(ProcessConfig defaults);
    }
}
