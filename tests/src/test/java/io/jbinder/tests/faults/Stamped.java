package io.jbinder.tests.faults;

import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.Binder;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.ParcelView;
import java.util.Arrays;

/** A payload of which every byte is its stamp, so that a part of one, or another call's, shows. */
final class Stamped {
    private Stamped() {}

    static void write(Parcel parcel, int stamp, int size) {
        parcel.writeInt(stamp);
        parcel.writeView(size).fill(0, size, (byte) stamp);
    }

    /** Returns the stamp. */
    static int read(Parcel parcel) {
        int stamp = parcel.readInt();
        check(parcel.readView(), stamp);
        return stamp;
    }

    static void check(ParcelView view, int stamp) {
        byte[] seen = new byte[view.length()];
        byte[] expected = new byte[view.length()];
        view.getBytes(0, seen);
        Arrays.fill(expected, (byte) stamp);
        if (!Arrays.equals(seen, expected)) {
            throw new AssertionError("Payload " + stamp + " is torn at " + Arrays.mismatch(seen, expected));
        }
    }

    /** Answers with the call's stamp, in as many bytes as the call's code says. */
    static Binder service() {
        return binderOf((code, data, reply) -> write(reply, read(data), code));
    }

    static void exchange(IBinder service, int stamp, int callSize, int replySize) throws Exception {
        int answer = call(service, replySize, data -> write(data, stamp, callSize), Stamped::read);
        assertThat(answer).isEqualTo(stamp);
    }
}
