package io.jbinder.jmh.internal.binder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.ProcessConfig.Dispatch;
import io.jbinder.jmh.internal.rig.Echo;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.Words;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;

class PayloadTest {
    @Test
    void aServerThatSkipsTheLastWordIsCaught() throws Exception {
        EchoService lazy = new EchoService() {
            @Override
            public void echo(Payload payload) {
                payload.answerFirst(payload.receivedSize() - Long.BYTES);
            }
        };
        try (Rig rig = new Rig()) {
            Echo echo = BinderCalls.inPlace(BinderCalls.embedded(rig, lazy, Dispatch.POOL), 64)
                    .newCaller();
            assertThatThrownBy(() -> echo.call(Words.next(0))).hasMessage("The answer is wrong");
        }
    }

    @Test
    void everyWordChangesFromOneCallToTheNext() {
        ByteBuffer first = Words.of(new byte[4096]);
        ByteBuffer second = Words.of(new byte[4096]);
        Words.fill(first, Words.next(0));
        Words.fill(second, Words.next(Words.next(0)));
        for (int offset = 0; offset < first.capacity(); offset += Integer.BYTES) {
            assertThat(second.getInt(offset)).isNotEqualTo(first.getInt(offset));
        }
    }

    @Test
    void aPeersAnswerMustBeWholeAndRight() {
        ByteBuffer words = Words.of(new byte[64]);
        Words.fill(words, 7);
        assertThatThrownBy(() -> Words.check(words, 64, 7)).hasMessage("The answer is wrong");
        Words.answerInPlace(words);
        Words.check(words, 64, 7);
        assertThatThrownBy(() -> Words.check(words, 72, 7)).hasMessage("The answer is wrong");
    }
}
