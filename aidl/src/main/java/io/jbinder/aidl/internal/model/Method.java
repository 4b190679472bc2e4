package io.jbinder.aidl.internal.model;

import java.util.List;

/**
 * A remote method.
 *
 * @param signature its name, result type and notes
 * @param id its transaction code less {@code FIRST_CALL_TRANSACTION}
 * @param thrown the declared exceptions that the proxy makes, each before its superclasses
 * @param permissions what the caller must hold: one name out of each of these lists
 */
public record Method(
        Variable signature,
        int id,
        List<Parameter> parameters,
        boolean oneway,
        Throws declared,
        List<Thrown> thrown,
        List<List<String>> permissions) {
    /** Android keeps the hundred ids above this one for methods such as {@code getInterfaceVersion}. */
    public static final int MAX_ID = 16_777_114;

    /** A method of AIDL, which has no exceptions of its own. */
    public Method(
            Variable signature,
            int id,
            List<Parameter> parameters,
            boolean oneway,
            Throws declared,
            List<List<String>> permissions) {
        this(signature, id, parameters, oneway, declared, List.of(), permissions);
    }

    public String name() {
        return signature.name();
    }

    public Type result() {
        return signature.type();
    }

    public List<Variable> variables() {
        return parameters.stream().map(Parameter::variable).toList();
    }

    public record Parameter(Variable variable, Direction direction) {}

    public enum Direction {
        IN,
        OUT,
        INOUT
    }

    /** The widest class in the method's {@code throws} clause that a {@code RemoteException} belongs to. */
    public enum Throws {
        NOTHING,
        REMOTE_EXCEPTION,
        EXCEPTION
    }
}
