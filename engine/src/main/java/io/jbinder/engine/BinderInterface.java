package io.jbinder.engine;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes an interface callable from other processes. For {@code Greeter}, the annotation processor in {@code
 * jbinder-aidl} writes {@code GreeterStub}, whose {@code asBinder} serves an implementation and whose {@code
 * asInterface} calls one.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface BinderInterface {
    /** The name that both sides must agree on. Empty stands for the qualified name of the interface. */
    String descriptor() default "";
}
