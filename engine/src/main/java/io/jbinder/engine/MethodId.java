package io.jbinder.engine;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Numbers a method of a {@link BinderInterface}, so that methods can be moved or removed without breaking older peers.
 * Either all methods have an id, or they are numbered from 0 in order, inherited ones first.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.METHOD)
public @interface MethodId {
    /** From 0 to 16,777,114. The transaction code is one more. */
    int value();
}
