package io.jbinder.aidl.internal.analysis;

import io.jbinder.aidl.internal.analysis.AnnotationSchema.Place;
import io.jbinder.aidl.internal.model.Method;
import io.jbinder.aidl.internal.model.Method.Direction;
import io.jbinder.aidl.internal.model.Method.Parameter;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Type.Builtin;
import io.jbinder.aidl.internal.model.Variable;
import io.jbinder.aidl.internal.syntax.AidlLexer;
import io.jbinder.aidl.internal.syntax.AidlParser.MemberContext;
import io.jbinder.aidl.internal.syntax.AidlParser.ParameterContext;
import io.jbinder.aidl.internal.syntax.Diagnostics;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads the methods of an interface. */
record Methods(TypeResolver types, Variables variables, JavaNames names, Diagnostics diagnostics) {
    private static final int MAX_PARAMETER_SLOTS = 254;

    /** Says why Java could not take these as the parameters of one method, if so. */
    static Optional<String> excessOfParameters(List<Variable> parameters) {
        int slots = parameters.stream()
                .map(each -> each.type() instanceof Type.AidlEnum named ? named.backing() : each.type())
                .mapToInt(type -> type == Type.Primitive.LONG || type == Type.Primitive.DOUBLE ? 2 : 1)
                .sum();
        return slots <= MAX_PARAMETER_SLOTS
                ? Optional.empty()
                : Optional.of("Java allows " + MAX_PARAMETER_SLOTS
                        + ", counting a long or a double twice, and these are " + slots);
    }

    List<Method> read(Symbol owner) {
        List<MemberContext> members = owner.members().stream()
                .filter(member -> member.parameters() != null)
                .toList();
        boolean explicitIds = members.stream().anyMatch(member -> member.INTEGER() != null);
        boolean allOneway = owner.statement().getToken(AidlLexer.ONEWAY, 0) != null;
        Set<String> methodNames = new HashSet<>();
        Map<Integer, String> ids = new HashMap<>();
        List<Method> methods = new ArrayList<>();
        for (MemberContext member : members) {
            names.declareMethod(member, methodNames);
            int id = explicitIds ? explicitId(member, ids) : methods.size();
            boolean oneway = allOneway || member.ONEWAY() != null;
            Annotations annotations = types.check(member.annotation(), Place.METHOD, owner);
            List<Parameter> parameters = parameters(member, oneway, owner);
            List<List<String>> permissions = permissions(types.annotationsOf(owner), annotations);
            variables
                    .read(member, member.NAME().getSymbol(), annotations, owner)
                    .ifPresent(signature -> {
                        if (oneway && signature.type() != Builtin.VOID) {
                            diagnostics.error(member.type(), "expected void: a oneway method has no reply");
                        }
                        methods.add(new Method(
                                signature, id, parameters, oneway, Method.Throws.REMOTE_EXCEPTION, permissions));
                    });
        }
        return methods;
    }

    private int explicitId(MemberContext method, Map<Integer, String> ids) {
        if (method.INTEGER() == null) {
            diagnostics.error(method.getStop(), "expected '= id': either every method has an id or none has");
            return 0;
        }
        long id;
        try {
            id = Literals.integer(method.INTEGER().getText()).value();
        } catch (InvalidValue e) {
            id = -1;
        }
        if (id < 0 || id > Method.MAX_ID) {
            diagnostics.error(method.INTEGER(), "expected an id from 0 to " + Method.MAX_ID);
            return 0;
        }
        String earlier = ids.putIfAbsent((int) id, method.NAME().getText());
        if (earlier != null) {
            diagnostics.error(method.INTEGER(), "'" + earlier + "' already has the id " + id);
        }
        return (int) id;
    }

    private List<Parameter> parameters(MemberContext method, boolean oneway, Symbol owner) {
        Set<String> parameterNames = new HashSet<>();
        List<Parameter> parameters = new ArrayList<>();
        for (ParameterContext syntax : method.parameters().parameter()) {
            names.declare(syntax.NAME(), parameterNames);
            variables
                    .read(
                            syntax,
                            syntax.NAME().getSymbol(),
                            types.check(syntax.annotation(), Place.PARAMETER, owner),
                            owner)
                    .ifPresent(
                            variable -> parameters.add(new Parameter(variable, direction(syntax, variable, oneway))));
        }
        excessOfParameters(parameters.stream().map(Parameter::variable).toList())
                .ifPresent(excess -> diagnostics.error(method.NAME(), "too many parameters: " + excess));
        return parameters;
    }

    private Direction direction(ParameterContext syntax, Variable variable, boolean oneway) {
        boolean fillable = canBeFilled(variable.type());
        if (syntax.direction == null) {
            if (fillable) {
                diagnostics.error(
                        syntax.type(),
                        "expected 'in', 'out' or 'inout' before "
                                + syntax.type().getText());
            }
            return Direction.IN;
        }
        Direction direction = Direction.valueOf(syntax.direction.getText().toUpperCase(Locale.ROOT));
        boolean descriptorBack =
                direction == Direction.INOUT && variable.type().equals(TypeResolver.PARCEL_FILE_DESCRIPTOR);
        if (direction != Direction.IN && !fillable && !descriptorBack) {
            diagnostics.error(
                    syntax.direction,
                    "expected 'in': a callee cannot change the caller's "
                            + syntax.type().getText());
        } else if (direction != Direction.IN && oneway) {
            diagnostics.error(syntax.direction, "expected 'in': a oneway method has no reply");
        }
        return direction;
    }

    private static boolean canBeFilled(Type type) {
        return type instanceof Type.ArrayOf
                || type instanceof Type.ListOf
                || type instanceof Type.MapOf
                || type == Builtin.RAW_LIST
                || type == Builtin.RAW_MAP
                || (type instanceof Type.Parcelable parcelable && parcelable.mutable());
    }

    private static List<List<String>> permissions(Annotations ofInterface, Annotations ofMethod) {
        List<List<String>> required = new ArrayList<>();
        for (Annotations annotations : List.of(ofInterface, ofMethod)) {
            annotations.texts("EnforcePermission", "value").forEach(name -> required.add(List.of(name)));
            annotations.texts("EnforcePermission", "allOf").forEach(name -> required.add(List.of(name)));
            required.add(annotations.texts("EnforcePermission", "anyOf"));
        }
        required.removeIf(List::isEmpty);
        return required;
    }
}
