package io.jbinder.servicemanager.internal.endpoint;

import io.jbinder.platform.internal.jvm.JvmFlags;
import java.io.File;
import java.lang.module.ResolvedModule;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The command that runs {@link ChildMain} with this JVM's JDK, classes and JBinder settings. */
final class ChildCommand {
    /** Why a JVM could not start goes where the parent reads it, and one that has leaked its heap is replaced. */
    private static final List<String> OPTIONS = List.of("-XX:+DisplayVMOutputToStderr", "-XX:+ExitOnOutOfMemoryError");

    private ChildCommand() {}

    /** The user's options come last, and so win. */
    static ProcessBuilder of(
            String directory, String name, Class<?> type, Class<?> implementation, List<String> options) {
        check(type, implementation, options);
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(OPTIONS);
        command.addAll(JvmFlags.required());
        System.getProperties().stringPropertyNames().stream()
                .filter(property -> property.startsWith("jbinder."))
                .forEach(property -> command.add("-D" + property + "=" + System.getProperty(property)));
        command.addAll(List.of("-cp", classPath(implementation)));
        command.addAll(options);
        command.addAll(mainClass());
        command.addAll(List.of(name, type.getName(), implementation.getName()));
        ProcessBuilder builder = new ProcessBuilder(command).redirectOutput(ProcessBuilder.Redirect.INHERIT);
        builder.environment().put("JBINDER_DIR", directory);
        return builder;
    }

    private static void check(Class<?> type, Class<?> implementation, List<String> options) {
        String name = implementation.getName();
        if (!type.isAssignableFrom(implementation)) {
            throw new IllegalArgumentException(name + " does not implement " + type.getName());
        }
        if (Modifier.isAbstract(implementation.getModifiers())
                || implementation.isHidden()
                || Stream.of(implementation.getDeclaredConstructors()).allMatch(c -> c.getParameterCount() > 0)) {
            throw new IllegalArgumentException("A child JVM cannot create " + name
                    + ": it must be a top-level or static class with a constructor that has no parameters");
        }
        if (!options.isEmpty() && !options.get(0).matches("(?s)[-@].*")) {
            throw new IllegalArgumentException("'" + options.get(0) + "' is no JVM option. The service takes no"
                    + " arguments: give it a system property, as in -Dkey=value");
        }
    }

    /** Only Spring Boot's own launcher can read the jars inside its executable jar. */
    private static List<String> mainClass() {
        ClassLoader loader = ChildMain.class.getClassLoader();
        String maker = loader == null ? "" : loader.getClass().getPackageName();
        return maker.startsWith("org.springframework.boot.loader")
                ? List.of("-Dloader.main=" + ChildMain.class.getName(), maker + ".PropertiesLauncher")
                : List.of(ChildMain.class.getName());
    }

    /** Build tools and containers load an application through loaders that the class path does not show. */
    private static String classPath(Class<?> implementation) {
        Set<String> entries = new LinkedHashSet<>();
        for (ClassLoader loader = implementation.getClassLoader(); loader != null; loader = loader.getParent()) {
            if (loader instanceof URLClassLoader urls) {
                Stream.of(urls.getURLs()).flatMap(ChildCommand::fileAt).forEach(entries::add);
            }
        }
        entries.add(System.getProperty("java.class.path", ""));
        for (ResolvedModule module : ModuleLayer.boot().configuration().modules()) {
            module.reference().location().stream().flatMap(ChildCommand::fileAt).forEach(entries::add);
        }
        entries.remove("");
        return entries.isEmpty() ? "." : String.join(File.pathSeparator, entries);
    }

    private static Stream<String> fileAt(URL url) {
        try {
            return fileAt(url.toURI());
        } catch (URISyntaxException unescaped) {
            return url.getProtocol().equals("file") ? Stream.of(url.getPath()) : Stream.empty();
        }
    }

    private static Stream<String> fileAt(URI uri) {
        return "file".equals(uri.getScheme())
                ? Stream.of(uri.isOpaque() ? uri.getSchemeSpecificPart() : uri.getPath())
                : Stream.empty();
    }
}
