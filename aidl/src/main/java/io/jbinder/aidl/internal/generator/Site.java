package io.jbinder.aidl.internal.generator;

import com.palantir.javapoet.CodeBlock;

/**
 * What the generated code has at hand where it reads or writes.
 *
 * @param parcel the name of the parcel
 * @param flags the argument for {@code writeToParcel}
 * @param depth how many records and classes enclose the value
 */
record Site(String parcel, CodeBlock flags, String depth) {
    static final Site IN_HELPER = new Site("parcel", CodeBlock.of("flags"), "depth");
    static final Site IN_PARCELABLE = new Site("_parcel", CodeBlock.of("_flags"), "0");

    static Site of(String parcel) {
        return new Site(parcel, CodeBlock.of("0"), "0");
    }
}
