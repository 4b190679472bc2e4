package io.jbinder.aidl.released;

public interface Booth {
    record Fare(long cents, int zones) {}

    Fare change(Fare paid, String currency);
}
