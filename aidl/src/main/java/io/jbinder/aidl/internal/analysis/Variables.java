package io.jbinder.aidl.internal.analysis;

import io.jbinder.aidl.internal.model.Notes;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Type.Builtin;
import io.jbinder.aidl.internal.model.Variable;
import io.jbinder.aidl.internal.syntax.AidlParser.MemberContext;
import io.jbinder.aidl.internal.syntax.AidlParser.TypeContext;
import io.jbinder.aidl.internal.syntax.Diagnostics;
import java.util.Optional;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;

/** What constants, fields, parameters and results have in common: annotations, a type and a name. */
record Variables(TypeResolver types, Diagnostics diagnostics) {
    /** The construct ends in a type and a name, and perhaps more. Its value is left to the caller. */
    Optional<Variable> read(ParserRuleContext construct, Token name, Annotations annotations, Symbol scope) {
        TypeContext syntax = construct.getRuleContext(TypeContext.class, 0);
        MemberContext member = construct instanceof MemberContext given ? given : null;
        boolean nullable = annotations.has("nullable");
        return types.resolve(syntax, scope).map(type -> {
            if (type == Builtin.VOID && (member == null || member.parameters() == null)) {
                diagnostics.error(syntax, "only a result can be void");
            } else if (type == Builtin.PARCELABLE_HOLDER && (member == null || scope.kind != Symbol.Kind.PARCELABLE)) {
                diagnostics.error(syntax, "a ParcelableHolder can only be a field of a parcelable");
            } else if (nullable && !canBeNull(type)) {
                diagnostics.error(syntax, syntax.getText() + " cannot be @nullable");
            }
            return new Variable(name.getText(), type, nullable, null, notes(construct, name, annotations, scope));
        });
    }

    static Notes notes(ParserRuleContext construct, Token name, Annotations annotations, Symbol scope) {
        return new Notes(scope.file.docOf(construct, name), annotations.texts("JavaPassthrough", "annotation"));
    }

    private static boolean canBeNull(Type type) {
        return !(type instanceof Type.Primitive
                || type instanceof Type.AidlEnum
                || type == Builtin.VOID
                || type == Builtin.PARCELABLE_HOLDER);
    }
}
