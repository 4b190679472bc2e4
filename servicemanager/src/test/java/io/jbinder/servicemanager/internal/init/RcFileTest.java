package io.jbinder.servicemanager.internal.init;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RcFileTest {
    @TempDir
    Path folder;

    @Test
    void aStoredFileKeepsItsMeaning() {
        RcFile rc = RcFile.read(Path.of("src/test/resources/version-1.rc"));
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
        assertThat(rc.services.get("player").keys).containsExactly("demo.IPlayer/default", "bind:demo");
        assertThat(rc.startedOnInit()).map(service -> service.name).containsExactly("media", "index");
        assertThat(rc.warnings()).isEmpty();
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
        assertThat(rc.warnings())
                .map(warning -> warning.replaceAll(".*:(\\d+): warning: .*", "$1"))
                .containsExactly("1", "3", "4", "5", "6", "8", "11", "12");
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
            service a b;onrestart restart c                    | 2: there is no service 'c'
            on init;start a                                    | 2: there is no service 'a'
            on init;strat a                                    | 2: unknown command 'strat'
            on init;start                                      | 2: too few words
            """)
    void faultsHaveFileLineAndCause(String lines, String fault) {
        assertThatThrownBy(() -> read(lines.replace(';', '\n')))
                .hasMessageStartingWith(folder.resolve("a.rc") + ":" + fault);
    }

    private RcFile read(String text) throws IOException {
        return RcFile.read(Files.writeString(folder.resolve("a.rc"), text));
    }
}
