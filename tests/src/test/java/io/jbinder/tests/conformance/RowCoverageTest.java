package io.jbinder.tests.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.platform.commons.support.ReflectionSupport;

class RowCoverageTest {
    private static final Pattern ROW =
            Pattern.compile("^\\| ((?:TXN|OBJ|DTH|THR|ID|PRI|FD|ALC)-\\d+) ", Pattern.MULTILINE);

    /** Freezing and real-time classes are left out of JBinder. */
    private static final Set<String> LEFT_OUT = Set.of("TXN-26", "PRI-4");

    @Test
    void everyRowHasATest() throws IOException {
        Path rows = Path.of("../../shared/BINDER-BEHAVIOUR.md");
        assumeTrue(Files.exists(rows), "the table of Binder's behaviour is not beside the checkout");
        List<String> covered =
                ReflectionSupport.findAllClassesInPackage(getClass().getPackageName(), type -> true, name -> true)
                        .stream()
                        .flatMap(type -> Arrays.stream(type.getDeclaredMethods()))
                        .filter(method -> method.isAnnotationPresent(Row.class))
                        .flatMap(method ->
                                Arrays.stream(method.getAnnotation(Row.class).value()))
                        .distinct()
                        .toList();
        assertThat(covered)
                .containsExactlyInAnyOrderElementsOf(ROW.matcher(Files.readString(rows))
                        .results()
                        .map(row -> row.group(1))
                        .filter(row -> !LEFT_OUT.contains(row))
                        .toList());
    }
}
