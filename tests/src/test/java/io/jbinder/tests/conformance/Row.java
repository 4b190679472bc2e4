package io.jbinder.tests.conformance;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.Test;

/** A test of these rows of Binder's behaviour, as JBinder has them. */
@Test
@Retention(RetentionPolicy.RUNTIME)
@interface Row {
    String[] value();
}
