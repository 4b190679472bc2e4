package io.jbinder.tests.endpoint;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.tests.harness.Await;
import java.util.List;

/** The ways by which a call can reach a {@link Till}. */
enum Way {
    SLOT,
    REGION,
    PARCEL,
    FUTURE,
    ONEWAY,
    ONEWAY_OF_ANY_SIZE;

    boolean isOneway() {
        return this == ONEWAY || this == ONEWAY_OF_ANY_SIZE;
    }

    void send(Till till, long number) throws Exception {
        switch (this) {
            case SLOT -> assertThat(till.ring(number)).isEqualTo(number);
            case REGION -> assertThat(till.ringLarge(number, new byte[20_000])).isEqualTo(number);
            case PARCEL -> assertThat(till.ringFirst(List.of(number))).isEqualTo(number);
            case FUTURE -> assertThat(Await.get(till.ringLater(number))).isEqualTo(number);
            case ONEWAY -> till.note(number);
            case ONEWAY_OF_ANY_SIZE -> till.noteText(Long.toString(number));
        }
    }
}
