package io.jbinder.platform.internal.os;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CpuQuotaTest {
    @TempDir
    Path mount;

    @Test
    void theTightestGroupAboveAProcessCounts() throws IOException {
        write("a/cpu.max", "50000 100000\n");
        write("a/b/cpu.max", "max 100000\n");
        write("a/b/c/cpu.max", "150000 100000\n");
        assertThat(CpuQuota.of("0::/a/b/c\n", mount.toString())).isEqualTo(0.5);
        assertThat(CpuQuota.of("0::/other\n", mount.toString())).isInfinite();
    }

    @Test
    void aContainerOfTheFirstVersionSeesItsOwnGroupAtTheTop() throws IOException {
        write("cpu/cpu.cfs_period_us", "100000\n");
        write("cpu/cpu.cfs_quota_us", "150000\n");
        assertThat(CpuQuota.of("3:cpuset:/\n2:cpu,cpuacct:/docker/1\n", mount.toString()))
                .isEqualTo(1.5);
        write("cpu/cpu.cfs_quota_us", "-1\n");
        assertThat(CpuQuota.of("2:cpu,cpuacct:/\n", mount.toString())).isInfinite();
    }

    private void write(String file, String text) throws IOException {
        Files.createDirectories(mount.resolve(file).getParent());
        Files.writeString(mount.resolve(file), text);
    }
}
