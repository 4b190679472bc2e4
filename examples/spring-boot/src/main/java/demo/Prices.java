package demo;

import io.jbinder.engine.BinderInterface;

@BinderInterface
public interface Prices {
    long cents(String symbol);
}
