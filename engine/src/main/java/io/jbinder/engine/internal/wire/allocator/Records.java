package io.jbinder.engine.internal.wire.allocator;

import java.util.Arrays;

/**
 * Records of a few ints each, in one array, known by their index there. Linked objects would do, but once they have
 * grown old, each change of a link is work for the collector.
 */
final class Records {
    /** No record has this index. Its fields may be written, and are for the owner to use or ignore. */
    static final int NONE = 0;

    private final int fields;
    private int[] words;
    private int end;

    /** Chained through their first field. */
    private int spare = NONE;

    Records(int fields) {
        this.fields = fields;
        this.words = new int[2 * fields];
        this.end = fields;
    }

    int get(int record, int field) {
        return words[record + field];
    }

    void set(int record, int field, int value) {
        words[record + field] = value;
    }

    /** Its fields hold whatever they last did. */
    int take() {
        int record = spare;
        if (record != NONE) {
            spare = words[record];
            return record;
        }
        if (end == words.length) {
            words = Arrays.copyOf(words, 2 * end);
        }
        end += fields;
        return end - fields;
    }

    void giveBack(int record) {
        words[record] = spare;
        spare = record;
    }
}
