package io.jbinder.aidl.internal.model;

import com.palantir.javapoet.ClassName;

/** A class in a method's {@code throws} clause that the proxy makes when the service has thrown it. */
public record Thrown(ClassName type, Constructor constructor, boolean checked) {
    /** What the constructor takes, the best first. */
    public enum Constructor {
        MESSAGE,
        MESSAGE_AND_CAUSE,
        NOTHING
    }
}
