package demo;

import io.jbinder.engine.BinderInterface;

@BinderInterface
public interface Prices {
    record Quote(String symbol, long cents) {}

    Quote latest(String symbol);
}
