package io.jbinder.aidl.internal.analysis;

import com.palantir.javapoet.ClassName;
import io.jbinder.aidl.internal.model.QualifiedName;
import io.jbinder.aidl.internal.syntax.AidlParser.MemberContext;
import io.jbinder.aidl.internal.syntax.Diagnostics;
import java.util.Map;
import java.util.Set;
import javax.lang.model.SourceVersion;
import org.antlr.v4.runtime.tree.TerminalNode;

/** Keeps names from AIDL apart from those that Java and the generated code have taken. */
final class JavaNames {
    private static final Set<String> TAKEN = Set.of(
            "CREATOR",
            "DESCRIPTOR",
            "_Parcel",
            "_data",
            "_reply",
            "_result",
            "_parcel",
            "_flags",
            "_tag",
            "_value",
            "_start",
            "_end",
            "_other",
            "_that");
    private static final Set<String> NOT_FOR_TYPES = Set.of("var", "yield", "record", "sealed", "permits");

    /** Member types that generated classes inherit, and that would hide a type of the same name. */
    private static final Set<String> INHERITED_TYPES = Set.of("Creator", "ClassLoaderCreator", "DeathRecipient");

    /** Methods that every stub inherits, by name and number of parameters. */
    private static final Set<String> INHERITED_METHODS = Set.of(
            "asBinder/0",
            "asInterface/1",
            "clearCallingIdentity/0",
            "clone/0",
            "finalize/0",
            "getCallingPid/0",
            "getCallingUid/0",
            "getClass/0",
            "getDefaultImpl/0",
            "getInterfaceDescriptor/0",
            "getInterfaceHash/0",
            "getInterfaceVersion/0",
            "hashCode/0",
            "getCallingSid/0",
            "getCallingUidOrThrow/0",
            "getCallingWorkSourceUid/0",
            "getExtension/0",
            "setExtension/1",
            "getMinSchedulerPriority/0",
            "setMinSchedulerPriority/1",
            "isDirectlyHandlingTransaction/0",
            "clearCallingWorkSource/0",
            "restoreCallingWorkSource/1",
            "setCallingWorkSourceUid/1",
            "callerHasPermission/1",
            "isBinderAlive/0",
            "notify/0",
            "notifyAll/0",
            "pingBinder/0",
            "queryLocalInterface/1",
            "restoreCallingIdentity/1",
            "setDefaultImpl/1",
            "toString/0",
            "wait/0",
            "wait/1",
            "wait/2");

    private final Diagnostics diagnostics;

    JavaNames(Diagnostics diagnostics) {
        this.diagnostics = diagnostics;
    }

    /** The name of a type for use in the scope: with its package spelled out where something hides the short form. */
    static ClassName spell(ClassName name, Symbol scope) {
        String shortForm = name.topLevelClassName().simpleName();
        boolean hidden = name.simpleNames().stream().anyMatch(INHERITED_TYPES::contains);
        for (Symbol outer = scope; outer != null; outer = outer.parent) {
            hidden |= outer.variableNames.contains(shortForm) || outer.variableNames.contains(name.simpleName());
        }
        return hidden ? QualifiedName.of(name) : name;
    }

    /** Checks a name, and adds it to those of its scope. */
    void declare(TerminalNode name, Set<String> scope) {
        checkNotKeyword(name);
        if (TAKEN.contains(name.getText())) {
            taken(name);
        } else if (!scope.add(name.getText())) {
            diagnostics.error(name, "'" + name.getText() + "' is already declared here; expected another name");
        }
    }

    void declareMethod(MemberContext method, Set<String> scope) {
        declare(method.NAME(), scope);
        if (INHERITED_METHODS.contains(
                method.NAME().getText() + "/" + method.parameters().parameter().size())) {
            taken(method.NAME());
        }
    }

    /** The field {@code a} of a union becomes the methods {@code a}, {@code getA} and {@code setA}. */
    void declareAccessors(TerminalNode field, Map<String, String> accessors) {
        String name = field.getText();
        String getter = "get" + Character.toUpperCase(name.charAt(0)) + name.substring(1);
        String earlier = accessors.putIfAbsent(getter, name);
        if ((earlier != null && !earlier.equals(name)) || getter.matches("getTag|getClass|getWait")) {
            taken(field);
        }
    }

    void checkType(Symbol symbol, boolean immutableParent) {
        TerminalNode name =
                symbol.syntax.name().NAME(symbol.syntax.name().NAME().size() - 1);
        String text = name.getText();
        if (NOT_FOR_TYPES.contains(text) || (!symbol.isHandWritten() && TypeResolver.builtin(text) != null)) {
            diagnostics.error(name, "'" + text + "' cannot be the name of a new type");
        }
        boolean inInterface = symbol.kind == Symbol.Kind.INTERFACE
                || (symbol.parent != null && symbol.parent.kind == Symbol.Kind.INTERFACE);
        if (TAKEN.contains(text)
                || (inInterface && text.matches("Stub|Proxy|Default|Delegator"))
                || (immutableParent && text.equals("Builder"))) {
            taken(name);
        }
        for (Symbol outer = symbol.parent; outer != null; outer = outer.parent) {
            if (outer.name.simpleName().equals(text)) {
                diagnostics.error(name, "a nested type cannot have the name of a type around it");
            }
        }
    }

    boolean checkNotKeyword(TerminalNode name) {
        boolean keyword = SourceVersion.isKeyword(name.getText());
        if (keyword) {
            diagnostics.error(name, "'" + name.getText() + "' is a keyword of Java; expected another name");
        }
        return !keyword;
    }

    void taken(TerminalNode name) {
        diagnostics.error(name, "the generated Java needs the name '" + name.getText() + "'; expected another name");
    }
}
