package io.jbinder.tests.conformance;

interface IAdder {
    int add(int a, int b);
}
