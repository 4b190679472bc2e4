package io.jbinder.jmh.internal.binder;

import io.jbinder.engine.Driver;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.Server;
import java.util.List;

/** A fresh JVM that times its own first call: from opening the driver to the checked answer. */
public final class Newcomer implements Server {
    private long elapsedNs;

    @Override
    public void start(Rig.Folders folders, List<String> arguments) throws Exception {
        long startNs = System.nanoTime();
        IEcho echo = IEcho.Stub.asInterface(Driver.at(folders.files()).open().getContextObject());
        BinderCalls.sum(echo, startNs);
        elapsedNs = System.nanoTime() - startNs;
    }

    @Override
    public String answer(String question) {
        return String.valueOf(elapsedNs);
    }
}
