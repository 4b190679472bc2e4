package io.jbinder.aidl.internal.generator;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import io.jbinder.aidl.internal.model.Notes;
import io.jbinder.aidl.internal.model.Variable;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.Modifier;

/** Pieces that all the writers need. */
final class Specs {
    private Specs() {}

    static MethodSpec.Builder override(String name, TypeName result) {
        return MethodSpec.methodBuilder(name)
                .addAnnotation(Override.class)
                .addModifiers(Modifier.PUBLIC)
                .returns(result);
    }

    static FieldSpec.Builder field(Variable variable) {
        return FieldSpec.builder(JavaTypes.of(variable), variable.name(), Modifier.PUBLIC)
                .addJavadoc(javadoc(variable.notes()))
                .addAnnotations(annotations(variable.notes()));
    }

    static FieldSpec constant(Variable variable) {
        return field(variable)
                .addModifiers(Modifier.STATIC, Modifier.FINAL)
                .initializer(JavaValues.initial(variable))
                .build();
    }

    static AnnotationSpec suppress(String... warnings) {
        AnnotationSpec.Builder annotation = AnnotationSpec.builder(SuppressWarnings.class);
        for (String warning : warnings) {
            annotation.addMember("value", "$S", warning);
        }
        return annotation.build();
    }

    /** Javac reads Unicode escapes even in comments, where one could end the comment and start code. */
    static CodeBlock javadoc(Notes notes) {
        String text = notes.doc()
                .replace('\0', ' ')
                .replaceAll("\\\\(?=u|[^ -~\n])", "&#92;")
                .replace("*/", "*&#47;");
        return text.isEmpty() ? CodeBlock.of("") : CodeBlock.of("$L\n", text);
    }

    static List<AnnotationSpec> annotations(Notes notes) {
        List<AnnotationSpec> annotations = new ArrayList<>();
        if (notes.deprecated()
                && notes.annotations().stream()
                        .noneMatch(text -> text.matches("(?s)@(java\\.lang\\.)?Deprecated\\b.*"))) {
            annotations.add(AnnotationSpec.builder(Deprecated.class).build());
        }
        for (String text : notes.annotations()) {
            String[] parts = JavaValues.ascii(text).substring(1).split("\\(", 2);
            AnnotationSpec.Builder annotation = AnnotationSpec.builder(ClassName.get("", parts[0]));
            if (parts.length == 2) {
                annotation.addMember("value", "$L", parts[1].substring(0, parts[1].length() - 1));
            }
            annotations.add(annotation.build());
        }
        return annotations;
    }
}
