package io.jbinder.aidl.internal.processor;

import com.palantir.javapoet.JavaFile;
import java.io.File;
import java.net.URI;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What javac needs after {@code --processor-path}. */
public final class ProcessorPath {
    private ProcessorPath() {}

    public static String get() {
        return Stream.of(ProcessorPath.class, JavaFile.class, Nullable.class)
                .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                .map(location -> Path.of(URI.create(location.toString())).toString())
                .collect(Collectors.joining(File.pathSeparator));
    }
}
