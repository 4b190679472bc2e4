package io.jbinder.jmh.internal.rig;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ProcTest {
    @Test
    void readsAListOfCores() {
        assertThat(Proc.expand("0-2,8,10-11")).containsExactly("0", "1", "2", "8", "10", "11");
    }
}
