package io.jbinder.aidl.released;

@io.jbinder.engine.BinderInterface(descriptor = "booth")
public interface Booth {
    record Fare(long cents, int zones) {}

    Fare change(Fare paid, String currency);
}
