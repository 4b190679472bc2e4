package io.jbinder.aidl.classic;

oneway interface IListener {
    void hear(String news);
}
