package io.jbinder.tests;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.engine.StubSupport;
import io.jbinder.platform.internal.memory.Memory;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.agrona.concurrent.Agent;
import org.junit.jupiter.api.Test;

/** Holds the library to the layers in docs/architecture.md. */
class ArchitectureTest {
    private static final String ENGINE = "io.jbinder.engine.internal.";
    private static final String PLATFORM = "io.jbinder.platform..";

    /** From the bottom. A layer may use only those before it. */
    private static final List<String> LAYERS =
            List.of("wire", "transport", "journal", "flow", "objects", "calls", "pool", "process", "seam");

    /** The functions of the C library that make a system call of another name. */
    private static final Map<String, String> SYSTEM_CALLS = Map.of(
            "syscall",
            "memfd_create",
            "sched_getcpu",
            "getcpu",
            "send",
            "sendto",
            "open",
            "openat",
            "eventfd",
            "eventfd2");

    private static final JavaClasses LIBRARY = new ClassFileImporter()
            .withImportOption(place -> !place.contains("/test-classes/") && !place.contains("/shaded/"))
            .importPackages(
                    "io.jbinder.platform", "io.jbinder.parcel", "io.jbinder.engine", "io.jbinder.servicemanager");

    @Test
    void everyPackageOfTheEngineIsInALayer() {
        assertThat(LIBRARY.stream()
                        .map(JavaClass::getPackageName)
                        .filter(name -> name.startsWith(ENGINE))
                        .map(name -> name.substring(ENGINE.length()).split("\\.")[0])
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(LAYERS);
    }

    @Test
    void noLayerUsesAHigherOne() {
        for (int i = 1; i < LAYERS.size(); i++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packagesOf(LAYERS.subList(0, i)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packagesOf(LAYERS.subList(i, i + 1)))
                    .check(LIBRARY);
        }
    }

    @Test
    void noPackagesNeedEachOther() {
        slices().matching(ENGINE + "(**)").should().beFreeOfCycles().check(LIBRARY);
        slices().matching("io.jbinder.platform.internal.(**)")
                .should()
                .beFreeOfCycles()
                .check(LIBRARY);
    }

    /** The public classes cannot move, so the top ones share a package with exceptions and settings. */
    @Test
    void noLayerGoesRoundThroughTheFacade() {
        noClasses()
                .that()
                .resideInAnyPackage(packagesOf(LAYERS.subList(0, LAYERS.indexOf("process"))))
                .should()
                .accessClassesThat()
                .belongToAnyOf(BinderProcess.class, Driver.class, StubSupport.class)
                .check(LIBRARY);
    }

    @Test
    void thePoolKnowsNeitherTheWireNorEitherSideOfACall() {
        noClasses()
                .that()
                .resideInAPackage(ENGINE + "pool..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packagesOf(List.of("wire", "flow", "calls.caller", "calls.callee")))
                .check(LIBRARY);
    }

    @Test
    void onlyThePlatformKnowsUnsafeAndOtherLibraries() {
        noClasses()
                .that()
                .resideOutsideOfPackage(PLATFORM)
                .should()
                .dependOnClassesThat(JavaClass.Predicates.resideInAnyPackage(
                                "sun..", "..shaded..", "com.kenai..", "net.openhft..", "org.slf4j..", "org.agrona..")
                        .and(DescribedPredicate.not(JavaClass.Predicates.equivalentTo(Agent.class))))
                .check(LIBRARY);
    }

    @Test
    void onlyLayoutsTouchRawMemory() {
        noClasses()
                .that()
                .resideInAnyPackage(ENGINE + ".", "io.jbinder.servicemanager..")
                .and()
                .resideOutsideOfPackages(packagesOf(List.of("wire", "transport.unix")))
                .should()
                .accessClassesThat()
                .belongToAnyOf(Memory.class)
                .check(LIBRARY);
    }

    @Test
    void theServiceManagerUsesOneSeam() {
        noClasses()
                .that()
                .resideInAPackage("io.jbinder.servicemanager..")
                .should()
                .dependOnClassesThat(resideInAPackage(ENGINE + ".").and(resideOutsideOfPackage(ENGINE + "seam")))
                .check(LIBRARY);
    }

    @Test
    void theManualListsEverySystemCall() throws Exception {
        String manual = Files.readString(Path.of("../docs/embedding.md"));

        assertThat(Class.forName("io.jbinder.platform.internal.os.Libc").getEnumConstants())
                .extracting(function -> function.toString().toLowerCase(Locale.ROOT))
                .filteredOn(name -> !name.equals("strerror"))
                .extracting(name -> SYSTEM_CALLS.getOrDefault(name, name))
                .allMatch(call -> manual.contains("`" + call + "`"));
    }

    @Test
    void everyStaticInitialiserOfTheEngineRunsAtTheFirstOpen() throws Exception {
        Field listed = Class.forName(ENGINE + "process.Initialisers").getDeclaredField("ENGINE");
        listed.setAccessible(true);
        List<String> neededToOpen =
                List.of("transport.unix.Directory", "pool.ThreadPool", "process.LocalProcess", "process.Residency");

        assertThat(LIBRARY.stream()
                        .filter(type -> type.getName().startsWith(ENGINE)
                                && type.getStaticInitializer().isPresent())
                        .map(type -> type.getName().substring(ENGINE.length()))
                        .filter(name -> !neededToOpen.contains(name)))
                .containsExactlyInAnyOrder(((String) listed.get(null)).split("\\s"));
    }

    private static String[] packagesOf(List<String> layers) {
        return layers.stream().map(layer -> ENGINE + layer + "..").toArray(String[]::new);
    }
}
