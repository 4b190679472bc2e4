package io.jbinder.aidl.internal.processor;

import io.jbinder.aidl.internal.generator.JavaSource;
import io.jbinder.aidl.internal.model.Library;
import io.jbinder.aidl.internal.model.Service;
import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.tools.Diagnostic;

/** Writes a stub and a proxy for every interface that is annotated with {@code BinderInterface}. */
public final class BinderInterfaceProcessor extends AbstractProcessor {
    /** By name, as elements do not outlive a round. */
    private final Set<String> waiting = new LinkedHashSet<>();

    private boolean firstRound = true;

    public BinderInterfaceProcessor() {}

    @Override
    public Set<String> getSupportedAnnotationTypes() {
        return Set.of(
                Library.BINDER_INTERFACE.canonicalName(),
                Library.METHOD_ID.canonicalName(),
                Library.ONEWAY.canonicalName(),
                Library.TYPE_ADAPTERS.canonicalName());
    }

    @Override
    public SourceVersion getSupportedSourceVersion() {
        return SourceVersion.latestSupported();
    }

    @Override
    @SuppressWarnings("DoNotClaimAnnotations") // -Xlint:processing warns users of annotations that nobody claims.
    public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
        for (TypeElement annotation : annotations) {
            if (annotation.getQualifiedName().contentEquals(Library.BINDER_INTERFACE.canonicalName())) {
                round.getElementsAnnotatedWith(annotation).forEach(this::accept);
            }
        }
        for (String name : List.copyOf(waiting)) {
            TypeElement type = processingEnv.getElementUtils().getTypeElement(name);
            Problems problems = new Problems();
            Service service = new ServiceReader(type, processingEnv, problems).read();
            // Another processor may yet generate a type that is missing. If none does, javac says so.
            if (!problems.hasMissingType() && !(firstRound && problems.awaitsLombok())) {
                waiting.remove(name);
                if (problems.reportTo(processingEnv.getMessager())) {
                    write(service, type);
                }
            }
        }
        firstRound = false;
        return true;
    }

    private void accept(Element element) {
        if (element.getKind() == ElementKind.INTERFACE) {
            waiting.add(((TypeElement) element).getQualifiedName().toString());
        } else {
            processingEnv
                    .getMessager()
                    .printMessage(Diagnostic.Kind.ERROR, "@BinderInterface is for interfaces", element);
        }
    }

    private void write(Service service, TypeElement origin) {
        List<String> inheritedNames = processingEnv.getElementUtils().getAllMembers(origin).stream()
                .filter(member -> member.getKind() != ElementKind.METHOD)
                .map(member -> member.getSimpleName().toString())
                .toList();
        JavaSource source =
                JavaSource.ofPlainInterface(service, origin.getModifiers().contains(Modifier.PUBLIC), inheritedNames);
        try (Writer out = processingEnv
                .getFiler()
                .createSourceFile(source.name().canonicalName(), origin)
                .openWriter()) {
            out.write(source.text());
        } catch (IOException e) {
            processingEnv
                    .getMessager()
                    .printMessage(
                            Diagnostic.Kind.ERROR, "cannot write " + source.name() + ": " + e.getMessage(), origin);
        }
    }
}
