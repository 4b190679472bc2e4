package io.jbinder.aidl.internal.analysis;

import com.palantir.javapoet.ClassName;
import io.jbinder.aidl.internal.syntax.AidlParser.AnnotationContext;
import io.jbinder.aidl.internal.syntax.AidlParser.DeclarationContext;
import io.jbinder.aidl.internal.syntax.AidlParser.EnumeratorContext;
import io.jbinder.aidl.internal.syntax.AidlParser.MemberContext;
import io.jbinder.aidl.internal.syntax.SourceFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;

/** A declared type as it was written, and the scope of the names used inside it. */
final class Symbol {
    enum Kind {
        INTERFACE,
        PARCELABLE,
        UNION,
        ENUM,
        /** The enum that every union has, of the names of its fields. Its syntax is the union's. */
        UNION_TAG
    }

    final SourceFile file;
    final @Nullable Symbol parent;
    final ClassName name;
    final Kind kind;
    final DeclarationContext syntax;
    final Map<String, Symbol> nested = new LinkedHashMap<>();

    /** Its constants and enumerators; for a tag, the fields of the union. */
    final Map<String, ParserRuleContext> constants = new HashMap<>();

    /** The names of its members and of their parameters. */
    final Set<String> variableNames = new HashSet<>();

    Symbol(SourceFile file, @Nullable Symbol parent, ClassName name, Kind kind, DeclarationContext syntax) {
        this.file = file;
        this.parent = parent;
        this.name = name;
        this.kind = kind;
        this.syntax = syntax;
        enumerators().forEach(entry -> constants.putIfAbsent(entry.NAME().getText(), entry));
        for (MemberContext member : members()) {
            if (member.parameters() != null) {
                member.parameters()
                        .parameter()
                        .forEach(each -> variableNames.add(each.NAME().getText()));
            } else if (member.NAME() != null) {
                variableNames.add(member.NAME().getText());
            }
            if (kind == Kind.UNION_TAG ? isField(member) : member.CONST() != null) {
                constants.putIfAbsent(member.NAME().getText(), member);
            }
        }
    }

    static boolean isField(MemberContext member) {
        return member.type() != null && member.CONST() == null && member.parameters() == null;
    }

    /** Whether only the name is declared, and the Java class is written by hand. */
    boolean isHandWritten() {
        return syntax.body() == null && kind != Kind.ENUM;
    }

    /** The declaration together with the annotations and {@code oneway} before it. */
    ParserRuleContext statement() {
        return syntax.getParent();
    }

    List<AnnotationContext> annotations() {
        return statement().getRuleContexts(AnnotationContext.class);
    }

    List<MemberContext> members() {
        List<MemberContext> members = new ArrayList<>(
                syntax.body() == null ? List.of() : syntax.body().member());
        members.removeIf(member -> member.exception != null);
        return members;
    }

    List<EnumeratorContext> enumerators() {
        return kind == Kind.ENUM ? syntax.enumerators().enumerator() : List.of();
    }

    List<String> typeParameters() {
        return syntax.typeParameters() == null || kind == Kind.UNION_TAG
                ? List.of()
                : syntax.typeParameters().NAME().stream()
                        .map(TerminalNode::getText)
                        .toList();
    }
}
