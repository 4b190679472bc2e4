package io.jbinder.engine.internal.calls.context;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.Parcel;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MetadataTest {
    @Test
    void theMostThatMayBeAttachedArrivesAfterARequestOfAnySize() {
        Map<String, String> metadata = Map.of();
        for (int i = 0; i < Metadata.MAX_ENTRIES; i++) {
            metadata = Metadata.with(metadata, "k" + (100 + i), "\u00e9".repeat(124));
        }
        Map<String, String> full = metadata;
        assertThatThrownBy(() -> Metadata.with(full, "k100", "x".repeat(125))).hasMessageContaining("16385 characters");
        assertThatThrownBy(() -> Metadata.with(full, "more", "")).hasMessageContaining("129 entries");

        for (int size = 0; size < 9; size++) {
            try (Parcel request = Parcel.obtain();
                    Parcel whole = Parcel.obtain()) {
                request.setDataSize(size);
                Metadata.join(request, full, whole);

                assertThat(Metadata.split(whole)).containsExactlyEntriesOf(full);
                assertThat(whole.marshall()).isEqualTo(request.marshall());
            }
        }
    }

    @Test
    void garbledMetadataIsReadOrRefusedAsABadParcel() {
        Random random = new Random(17);
        int refused = 0;
        for (int i = 0; i < 5000; i++) {
            try (Parcel request = Parcel.obtain();
                    Parcel whole = Parcel.obtain()) {
                request.writeLong(i);
                Metadata.join(request, Map.of("key", "value"), whole);
                whole.setDataPosition(4 * random.nextInt(whole.dataSize() / 4));
                whole.writeInt(random.nextInt() >> random.nextInt(32));
                whole.setDataSize(random.nextInt(8) > 0 ? whole.dataSize() : random.nextInt(whole.dataSize()));
                assertThat(Metadata.split(whole)).hasSizeLessThan(3);
            } catch (BadParcelableException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(1000, 4900);
    }
}
