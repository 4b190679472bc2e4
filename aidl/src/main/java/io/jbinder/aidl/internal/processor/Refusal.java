package io.jbinder.aidl.internal.processor;

/** Why a type cannot cross processes. */
final class Refusal extends Exception {
    private static final long serialVersionUID = 1;

    Refusal(String reason) {
        super(reason);
    }
}
