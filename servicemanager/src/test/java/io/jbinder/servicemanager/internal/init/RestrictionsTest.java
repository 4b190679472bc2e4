package io.jbinder.servicemanager.internal.init;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.platform.internal.os.Self;
import io.jbinder.servicemanager.internal.config.Findings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(OS.LINUX)
class RestrictionsTest {
    @TempDir
    Path folder;

    private final Findings findings = new Findings();
    private Process service;

    @BeforeAll
    static void needsUtilLinux() {
        assumeTrue(
                Stream.of("prlimit", "ionice", "choom", "setpriv")
                        .allMatch(name -> Programs.locate(name).isPresent()),
                "needs util-linux");
    }

    @AfterEach
    void stop() {
        if (service != null) {
            service.destroyForcibly().onExit().join();
        }
    }

    @Test
    void limitsAndPrioritiesTakeEffectInTheServicesOwnProcess() throws Exception {
        start("rlimit nofile 1 1;rlimit RLIM_NOFILE 64 0x80;rlimit 4 0 0;priority 19;oom_score_adjust 1000"
                + ";ioprio be 6;setenv PATH /nowhere");

        assertThat(findings.all()).isEmpty();
        assertThat(proc("limits")).containsPattern("open files +64 +128 ").containsPattern("core file size +0 +0 ");
        assertThat(proc("stat").split(" ")[18]).isEqualTo("19");
        assertThat(proc("oom_score_adj")).isEqualTo("1000\n");
        Process ionice = new ProcessBuilder("ionice", "-p", String.valueOf(service.pid())).start();
        assertThat(ionice.getInputStream()).hasContent("best-effort: prio 6");
    }

    @ParameterizedTest
    @CsvSource({
        "capabilities, 0",
        "capabilities CHOWN KILL, 21",
        "user 61001;capabilities NET_BIND_SERVICE, 400",
        "user 61001;capabilities, 0",
        "capabilities KILL FLY, 20"
    })
    void aServiceHasItsCapabilitiesAndCanGainNoOther(String options, String bits) throws Exception {
        assumeTrue(Self.UID == 0 && Privileges.has("SETPCAP"), "needs root");
        start(options);

        for (String set : List.of("CapInh", "CapPrm", "CapEff", "CapBnd", "CapAmb")) {
            assertThat(proc("status")).containsPattern(set + ":\t0+" + bits + "\n");
        }
        assertThat(findings.warnings()).hasSize(options.contains("FLY") ? 1 : 0);
    }

    @Test
    void aServiceThatAsksForTooMuchGetsWhatThereIsAndAWarning() throws Exception {
        start("rlimit nofile unlimited -1;oom_score_adjust -1000;priority -20;ioprio rt 4");

        String most = proc("limits").replaceAll("(?s).*open files +\\d+ +(\\d+).*", "$1");
        assertThat(findings.warnings().get(0))
                .contains("a.rc:2: warning: 'rlimit nofile' will be at most " + most + ":");
        assertThat(findings.warnings().toString().contains("'oom_score_adjust' will be"))
                .isEqualTo(!proc("oom_score_adj").equals("-1000\n"));
        assertThat(findings.warnings().toString().contains("'priority' will be"))
                .isEqualTo(!proc("stat").split(" ")[18].equals("-20"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"9223372036854775807", "18446744073709551615", "0xffffffffffffffff"})
    void theLargestNumbersMeanNoLimit(String hard) throws Exception {
        start("rlimit core 0 " + hard);
        assertThat(findings.all()).noneMatch(warning -> warning.contains("no effect"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"bin", "a=b"})
    void aServicesLibrariesLoadOnlyOnceItIsRestricted(String place) throws Exception {
        Path sleep = Files.createDirectory(folder.resolve(place)).resolve("sleep");
        Files.createSymbolicLink(sleep, Path.of(Programs.require("sleep")).toAbsolutePath());
        // The loader writes the name of each program that has these variables to a file.
        start(sleep, "rlimit core 0 0;ioprio be 6;setenv LD_DEBUG files;setenv LD_DEBUG_OUTPUT " + folder + "/loaded");

        Path loaded = folder.resolve("loaded." + service.pid());
        assumeTrue(Files.exists(loaded), "needs glibc");
        assertThat(Files.readString(loaded)).contains(sleep.toString()).doesNotContain("prlimit", "ionice");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            rlimit nofile 5       | expected 'rlimit RESOURCE SOFT HARD'
            rlimit --help 1 1     | unknown resource '--help'
            rlimit nofile 9 8     | the soft limit is above the hard one
            rlimit core 0 18446744073709551616 | the limit 18446744073709551616 does not fit in 64 bits
            rlimit nofile 1k 2k   | expected a number or 'unlimited', not '1k'
            priority 20           | expected a number from -20 to 19, not '20'
            ioprio fast 1         | expected rt, be or idle, not 'fast'
            oom_score_adjust      | expected 'oom_score_adjust N'
            """)
    void aMalformedOptionSaysThatItHasNoEffect(String option, String cause) throws Exception {
        start(option);
        assertThat(findings.all())
                .singleElement()
                .asString()
                .endsWith("has no effect, and the service runs without this restriction: " + cause);
    }

    private void start(String options) throws Exception {
        start(Path.of("sleep"), options);
    }

    private void start(Path sleep, String options) throws Exception {
        String text = "service a " + sleep + " 600;" + options + ";on init;start a";
        RcFile rc = RcFile.read(List.of(Files.writeString(folder.resolve("a.rc"), text.replace(';', '\n'))), findings);
        rc.checkAgainstMachine(findings);
        assertThat(findings.faults()).isEmpty();
        service = new Launcher(folder).launch(rc.services.get("a"));
        while (!proc("stat").contains("(sleep) S")) {
            Thread.sleep(2);
        }
    }

    private String proc(String name) throws IOException {
        return Files.readString(Path.of("/proc/" + service.pid(), name));
    }
}
