package io.jbinder.tests.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.jbinder.platform.internal.os.Linux;
import java.io.File;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Plays the fuzzers' inputs without Jazzer. */
class FuzzTest {
    @BeforeEach
    void needsLinux() {
        assumeTrue(Linux.isAvailable(), "guarded memory and sockets need Linux");
    }

    /** A seed that is refused would leave the fuzzer outside the reader. */
    @ParameterizedTest
    @EnumSource
    void seedsAreAccepted(Target target) throws Exception {
        for (byte[] seed : target.seeds.get()) {
            assertThat(target.runner.run(seed))
                    .as(HexFormat.of().formatHex(seed))
                    .isTrue();
        }
    }

    @ParameterizedTest
    @EnumSource
    void damagedSeedsDoNoHarm(Target target) throws Exception {
        Random random = new Random(1);
        List<byte[]> seeds = target.seeds.get();
        int refused = 0;
        for (int i = 0; i < 300; i++) {
            byte[] input = seeds.get(i % seeds.size()).clone();
            input[random.nextInt(input.length)] = (byte) random.nextInt();
            refused += target.runner.run(input) ? 0 : 1;
        }
        assertThat(refused).isBetween(1, 299);
    }

    @TestFactory
    Stream<DynamicTest> findingsStayFixed() {
        return Stream.of(Target.values())
                .flatMap(target -> Stream.ofNullable(target.findings().toFile().listFiles())
                        .flatMap(Stream::of)
                        .map(file -> dynamicTest(file.toString(), () -> replay(target, file))));
    }

    /** Twice, since allocation is not judged while classes load. */
    private static void replay(Target target, File finding) throws Exception {
        byte[] input = Files.readAllBytes(finding.toPath());
        target.runner.run(input);
        target.runner.run(input);
    }
}
