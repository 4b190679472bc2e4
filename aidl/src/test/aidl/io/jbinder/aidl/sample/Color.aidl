package io.jbinder.aidl.sample;

@JavaDerive(toString=true)
@Backing(type="long")
enum Color {
    RED,
    GREEN = 1L << 40,
    /** @deprecated too cold */
    BLUE,
    WARM = RED,
}
