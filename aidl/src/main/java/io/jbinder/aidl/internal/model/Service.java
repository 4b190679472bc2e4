package io.jbinder.aidl.internal.model;

import java.util.List;
import java.util.Map;

/**
 * What a stub and its proxy are generated from.
 *
 * @param sensitive whether buffers are wiped after a call
 * @param shapes the records and sealed types that the methods reach
 */
public record Service(
        Type.Interface type,
        String descriptor,
        List<Method> methods,
        boolean sensitive,
        Map<Type.Composite, Shape> shapes) {}
