package io.jbinder.servicemanager.internal.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.Driver;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.platform.internal.os.Self;
import io.jbinder.servicemanager.ServiceManager;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PolicyTest {
    @TempDir
    Path folder;

    @Test
    void aVersionOneFileKeepsItsMeaning() {
        Policy policy = Policy.read(Path.of("src/test/resources/version-1.policy"));
        assertThat(policy.allows(Self.UID, Permission.INSPECT, "any")).isTrue();
        assertThat(policy.allows(71_001, Permission.ADD, "media.player")).isTrue();
        assertThat(policy.allows(71_002, Permission.ADD, "audio")).isTrue();
        assertThat(policy.allows(71_001, Permission.ADD, "audio2")).isFalse();
        assertThat(policy.allows(71_001, Permission.ADD, "media")).isFalse();
        assertThat(policy.allows(71_003, Permission.ADD, "audio")).isFalse();
        assertThat(policy.allows(71_001, Permission.REPLACE, "media.player")).isFalse();
        assertThat(policy.allows(71_002, Permission.REPLACE, "media.player")).isTrue();
        assertThat(policy.allows(-2, Permission.FIND, "media.player")).isTrue();
        assertThat(policy.allows(-2, Permission.FIND, "audio")).isFalse();
        assertThat(IntStream.of(98_999, 99_000, 99_999, 100_000).filter(policy::isIsolated))
                .containsExactly(99_000, 99_999);
    }

    @Test
    void theStandardPolicyAdmitsTheOwnerAndRootAlone() {
        Policy policy = Policy.standard();
        for (Permission permission : Permission.values()) {
            assertThat(policy.allows(Self.UID, permission, "a") && policy.allows(0, permission, "a"))
                    .isEqualTo(permission != Permission.REPLACE);
            assertThat(policy.allowsForSomeName(Self.UID + 1, permission)).isFalse();
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void usersHaveNamesAndAnEmptyFileAllowsNothing() throws IOException {
        assertThat(Policy.read(write("allow root find a")).allows(0, Permission.FIND, "a"))
                .isTrue();
        assertThat(Policy.read(write("")).allowsForSomeName(0, Permission.FIND)).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            deny * add a            | unknown statement 'deny'
            allow * add             | too few words
            allow * add, find a     | 'add,' has an empty item
            allow * all a           | unknown permission 'all'
            allow * add a*b         | 'a*b' is not a name
            allow * add a,b         | 'a,b' is not a name
            allow * add ""          | '' is not a name
            allow no-such-one add a | there is no user 'no-such-one'
            allow -1 add a          | there is no user '-1'
            allow 4294967296 add a  | the user id 4294967296 is above
            isolated 9-1            | the range 9-1 is empty
            isolated                | too few words
            version 2               | this release reads version 1
            """)
    void aFaultyFileHostsNothing(String line, String cause) throws IOException {
        Path file = write("allow * add,find,list *\n" + line);
        try (Driver driver = Driver.embedded()) {
            assertThatThrownBy(() -> ServiceManager.host(driver.open(), file))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageStartingWith(file + ":2: " + cause);
            assertThatThrownBy(() -> driver.open().getContextObject()).isInstanceOf(DeadObjectException.class);
        }
    }

    private Path write(String text) throws IOException {
        return Files.writeString(folder.resolve("policy"), text);
    }
}
