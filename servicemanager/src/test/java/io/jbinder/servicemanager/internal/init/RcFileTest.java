package io.jbinder.servicemanager.internal.init;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.servicemanager.internal.config.Findings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RcFileTest {
    @TempDir
    Path folder;

    private final Findings findings = new Findings();

    @Test
    void aStoredFileKeepsItsMeaning() {
        RcFile rc = RcFile.read(List.of(Path.of("src/test/resources/version-1.rc")), findings);
        RcService media = rc.services.get("media");
        assertThat(media.command).containsExactly("/usr/bin/java", "-cp", "/opt/my media/*", "demo.Media");
        assertThat(media.classes).containsExactly("main", "late");
        assertThat(media.uid).isEqualTo(1001);
        assertThat(media.gids).containsExactly(1001, 29);
        assertThat(media.environment).isEqualTo(Map.of("MODE", "very fast"));
        assertThat(List.of(media.critical, media.disabled, media.oneshot)).containsExactly(true, false, false);
        assertThat(media.onRestart.stream().flatMap(command -> rc.targetsOf(command).stream()))
                .map(service -> service.name)
                .containsExactly("index", "media", "player");
        assertThat(rc.services.get("player").keys.keySet()).containsExactly("demo.IPlayer/default", "bind:demo");
        assertThat(rc.startedOnInit()).map(service -> service.name).containsExactly("media", "index");
        assertThat(findings.all()).isEmpty();
    }

    @Test
    void whatOnlyAndroidHasDrawsAWarning() throws IOException {
        RcFile rc = read("""
                import /init.usb.rc
                service a b
                    seclabel u:r:a:s0
                    critical window=4
                    interface android.hardware.light@2.0::ILight default
                    onrestart write /sys/power/state on
                    onrestart restart --only-if-running a
                on boot
                    start a
                on init
                    mkdir /data
                    class_start none
                """);
        assertThat(findings.all())
                .map(warning -> warning.replaceAll(".*:(\\d+): warning: .*", "$1"))
                .containsExactly("1", "2", "3", "4", "5", "6", "8", "11", "12");
        assertThat(rc.startedOnInit()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            oneshot                                            | 1: 'oneshot' is outside any section
            service a                                          | 1: too few words
            service a/b c                                      | 1: invalid service name
            service a ""                                       | 1: the command is empty
            service a b;service a c                            | 2: the service 'a' is already defined on line 1
            service a b;onshot                                 | 2: unknown service option 'onshot'
            service a b;disabled false                         | 2: too many words
            service a b;user no-such-one                       | 2: there is no user
            service a b;group no-such-one                      | 2: there is no group
            service a b;setenv A=B C                           | 2: invalid variable name
            service a b;interface adil x                       | 2: unknown kind of interface
            service a b;interface aidl a$                      | 2: invalid name
            service a b;interface aidl manager                 | 2: the name 'manager' is the service manager's own
            service a b;interface aidl x;interface aidl x      | 3: 'x' is already declared on line 2
            service a b;interface aidl x;service c d;interface aidl x | 4: 'x' is already declared on line 2
            service a b;override;service a c                   | 3: the service 'a' is already defined on line 1
            on init;strat a                                    | 2: unknown command 'strat'
            on init;start                                      | 2: too few words
            """)
    void faultsHaveFileLineAndCause(String lines, String fault) throws IOException {
        read(lines.replace(';', '\n'));
        assertThat(findings.faults()).singleElement().asString().startsWith(folder.resolve("a.rc") + ":" + fault);
    }

    @Test
    void everyFaultAndWarningIsListedInOrder() throws IOException {
        read("""
                service a/b c
                    onshot
                    class x
                service lamp sleep 1
                    user no-such-one
                    group no-such-one 5 no-such-two
                    onrestart restart display
                    namespace pid
                on
                    start lamp
                on init
                    start gone
                    setrlimit nofile 1 1
                    write "a
                    strat b
                """);
        assertFindings(
                "a.rc:1: invalid service name",
                "a.rc:2: unknown service option",
                "a.rc:4: warning: nothing can start 'lamp'",
                "a.rc:5: there is no user 'no-such-one'",
                "a.rc:6: there is no group 'no-such-one'",
                "a.rc:6: there is no group 'no-such-two'",
                "a.rc:7: warning: there is no service 'display'",
                "a.rc:8: warning: 'namespace' has no effect, and the service runs without namespaces",
                "a.rc:9: too few words",
                "a.rc:12: warning: there is no service 'gone'",
                "a.rc:13: warning: 'setrlimit' has no effect",
                "a.rc:14: a quote is not closed",
                "a.rc:14: warning: 'write' is ignored",
                "a.rc:15: unknown command");
    }

    @Test
    void aForgottenQuoteHidesNoFaultBelowIt() throws IOException {
        read("""
                service a sh -c "echo
                    onshot
                    setenv A "b c"
                    setenv B "d"
                    clas x
                    setenv C "e"
                on init
                    start a
                """);
        assertFindings(
                "a.rc:1: a quote is not closed", "a.rc:2: unknown service option", "a.rc:5: unknown service option");
    }

    @Test
    void whatIsLegalAndHardlyMeantDrawsAWarning() throws IOException {
        read("""
                service a sh -c "echo a
                    user 61001
                service b sh -c "echo b
                service c sh -c "echo ${HOME}
                    echo ${1:-a.b}"
                service d logcat -b ${logd.buffer:-all}
                on init
                    class_start default
                """);
        assertFindings(
                "a.rc:1: warning: a quote runs over a 'user' line",
                "a.rc:6: warning: there are no properties, so the command gets ${logd.buffer} as");
    }

    @Test
    void theCommandsOfEarlierAndroidsAreNoFault() throws IOException {
        read("on boot\nsetcon u:r:init:s0\nverity_load_state\npowerctl reboot\nload_all_props");
        assertFindings("a.rc:1: warning: 'on boot' is ignored");
    }

    @Test
    void anOverrideReplacesTheWholeService() throws IOException {
        RcFile rc = read("""
                service a old
                    interface aidl x
                    interface aidl y
                    critical
                service a new
                    interface aidl x
                    override
                service b other
                    override
                    interface aidl y
                """);
        assertThat(rc.plan())
                .containsExactly(
                        new RcFile.Plan("a", false, List.of("x"), List.of("new")),
                        new RcFile.Plan("b", false, List.of("y"), List.of("other")));
        assertThat(rc.services.get("a").critical).isFalse();
        assertFindings();
    }

    @Test
    void importsAreReadOnceAfterTheirFileAndYieldToIt() throws IOException {
        write("more/2.rc", "service two x\nservice copied theirs\nservice mine theirs");
        write("more/1.rc", "import ../deep.rc\nservice one x");
        write("more/1.rc.bak", "junk");
        write("more/.1.rc", "junk");
        write("deep.rc", "import a.rc\nservice deep x");
        RcFile rc = read("""
                import more
                import /init.${ro.hardware}.rc
                import /dev/zero
                import
                service copied ours
                service mine ours
                    override
                on init
                    class_start default
                """);
        assertThat(rc.startedOnInit())
                .map(service -> service.name + " " + service.command.get(0))
                .containsExactly("copied ours", "mine ours", "one x", "deep x", "two x");
        assertFindings(
                "a.rc:2: warning: nothing is imported: there are no properties",
                "a.rc:3: warning: nothing is imported: there is no file or folder /dev/zero",
                "a.rc:4: warning: nothing is imported: expected 'import PATH'",
                "more/../deep.rc:1: warning: more/../a.rc has been read already",
                "more/2.rc:2: warning: the service 'copied' is already defined at a.rc:5, so this definition is");
    }

    @Test
    void aFaultyImportIsLeftOutWholeAndTheRestRuns() throws IOException {
        write("more/1.rc", "import ../deep.rc\nservice sound x\nservice b x\nuser no-such-one\nseclabel s\nonshot");
        write("more/2.rc", "service c \"x");
        write("more/3.rc", "#".repeat(5 << 20));
        write("more/4.rc", "service a theirs\noverride\ninterface aidl taken\ninterface aidl free");
        write("deep.rc", "service deep x");

        RcFile rc = read("import more\nservice a ours\nservice mine x\ninterface aidl taken");

        assertThat(findings.hasFatalFault()).isFalse();
        assertThat(rc.plan())
                .containsExactly(
                        new RcFile.Plan("a", false, List.of("free"), List.of("theirs")),
                        new RcFile.Plan("mine", false, List.of("taken"), List.of("x")));
        assertFindings(
                "a.rc:1: warning: nothing is imported from more/1.rc, because it has a fault",
                "a.rc:1: warning: nothing is imported from more/2.rc, because it has a fault",
                "more/1.rc:4: there is no user",
                "more/1.rc:5: warning: 'seclabel'",
                "more/1.rc:6: unknown service option 'onshot'",
                "more/2.rc:1: ",
                "more/3.rc: larger than the limit",
                "more/4.rc:3: 'taken' is already declared at a.rc:4, so this line is ignored");
    }

    @Test
    void aFaultyImportThatIsAlsoNamedStopsTheManager() throws IOException {
        RcFile.read(List.of(write("a.rc", "import b.rc"), write("b.rc", "junk")), findings);

        assertThatThrownBy(findings::requireNoFault).hasMessageContaining("b.rc: it has a fault");
    }

    @Test
    void noAmountOfImportedFaultsOrServicesStopsTheReading() throws IOException {
        write("junk.rc", "junk\n".repeat(5000));
        write(
                "many.rc",
                IntStream.range(0, 1024).mapToObj("service s%d x\n"::formatted).collect(Collectors.joining()));

        RcFile rc = read("import junk.rc\nimport many.rc\nservice mine x");

        assertThat(findings.hasFatalFault()).isFalse();
        assertThat(rc.services).hasSize(1024).containsKeys("mine", "s1022");
        assertThat(findings.faults()).hasSize(1000);
        assertThat(findings.all()).endsWith("only the first 1000 faults of imported files are listed");
    }

    @Test
    void severalFilesShareNamesButNoSection() throws IOException {
        Path first = write("d/1.rc", "on init\nstart b\nstart a\nservice a x");
        write("d/2.rc", "oneshot\nservice b x\nservice a y");
        Path empty = Files.createDirectory(folder.resolve("e"));

        RcFile rc = RcFile.read(List.of(first, folder.resolve("d"), empty, folder.resolve("absent")), findings);

        assertThat(rc.startedOnInit()).map(service -> service.name).containsExactly("b", "a");
        assertFindings(
                "d/2.rc:1: 'oneshot' is outside any section",
                "d/2.rc:3: the service 'a' is already defined at d/1.rc:4",
                "e: warning: the folder has no .rc file",
                "absent: no such file");
    }

    @Test
    void filesAndFaultsAreLimited() throws IOException {
        for (int i = 0; i < 1100; i++) {
            write(i + ".rc", "import " + (i + 1) + ".rc");
        }
        Findings imported = new Findings();
        RcFile.read(List.of(folder.resolve("0.rc")), imported);
        assertThat(imported.faults()).singleElement().asString().contains("1024.rc: past the limit of 1024 .rc files");
        assertThat(imported.hasFatalFault()).isFalse();
        Findings named = new Findings();
        RcFile.read(List.of(folder.resolve("0.rc"), write("last", "service a b")), named);
        assertThatThrownBy(named::requireNoFault).hasMessageContaining("last: past the limit of 1024 .rc files");

        read("junk\n".repeat(5000));
        assertThat(findings.all()).hasSize(1001).endsWith("stopped after 1000 faults");
    }

    private void assertFindings(String... starts) {
        assertThat(findings.all())
                .map(text -> text.replace(folder + "/", ""))
                .zipSatisfy(List.of(starts), (text, start) -> assertThat(text).startsWith(start));
    }

    private RcFile read(String text) throws IOException {
        return RcFile.read(List.of(write("a.rc", text)), findings);
    }

    private Path write(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text);
    }
}
