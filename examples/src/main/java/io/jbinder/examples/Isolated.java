package io.jbinder.examples;

import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.UncheckedRemoteException;
import io.jbinder.servicemanager.Endpoint;

/** Code that can crash its JVM, kept in a child JVM. */
public class Isolated {
    @BinderInterface
    interface Parser {
        int countWords(String document);
    }

    static class FragileParser implements Parser {
        @Override
        public int countWords(String document) {
            if (document.isEmpty()) {
                Runtime.getRuntime().halt(139); // As a fault in native code would.
            }
            return document.split(" ", -1).length;
        }
    }

    public static void main(String[] args) {
        try (Endpoint endpoint = Endpoint.open()) {
            Parser parser = endpoint.spawn(Parser.class, FragileParser.class, "-Xmx64m");
            try {
                parser.countWords("");
            } catch (UncheckedRemoteException crashed) {
                System.out.println(crashed.getCause().getClass().getSimpleName());
            }
            System.out.println(parser.countWords("a new child answers"));
        }
    }
}
