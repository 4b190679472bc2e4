package io.jbinder.aidl.internal.generator;

import com.palantir.javapoet.ClassName;
import io.jbinder.aidl.internal.model.Library;

/** What generated code reads from and writes to. Both have the same bytes, and nearly the same methods. */
record Medium(ClassName reader, ClassName writer, String helperSuffix) {
    static final Medium PARCEL = new Medium(Library.PARCEL, Library.PARCEL, "");
    static final Medium SLOT = new Medium(Library.SLOT_READER, Library.SLOT_WRITER, "InPlace");

    boolean isSlot() {
        return equals(SLOT);
    }
}
