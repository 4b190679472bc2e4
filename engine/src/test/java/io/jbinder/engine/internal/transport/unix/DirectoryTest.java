package io.jbinder.engine.internal.transport.unix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.platform.internal.os.Linux;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DirectoryTest {
    @Test
    void aLinkInPlaceOfTheSocketOpensNoFile(@TempDir Path directory) throws IOException {
        assumeTrue(Linux.isAvailable(), "the shared driver needs Linux");
        Set<PosixFilePermission> ownerOnly = Set.of(PosixFilePermission.OWNER_READ);
        Path file = Files.setPosixFilePermissions(Files.createFile(directory.resolve("private")), ownerOnly);
        Path link = Files.createSymbolicLink(directory.resolve("socket"), file);

        assertThatIOException().isThrownBy(() -> Directory.openToAll(link)).withMessageContaining("replaced");
        assertThat(Files.getPosixFilePermissions(file)).isEqualTo(ownerOnly);
    }
}
