package io.jbinder.aidl.classic;

import io.jbinder.aidl.classic.IListener;
import io.jbinder.aidl.classic.Item;

/** Keeps to the AIDL of Android 10, which is what Debian's compiler knows. */
interface IClassic {
    const int LIMIT = 0x7f;

    String show(boolean z, byte b, char c, int i, long j, float f, double d, String s, CharSequence text) = 0;
    long[] arrays(in boolean[] z, in char[] c, inout byte[] b, out int[] i, out String[] s, inout double[] d) = 1;
    Item items(in Item given, out Item made, inout Item changed, in @nullable Item none) = 2;
    List<Item> lists(in Item[] given, in List<String> labels, out List<String> copied, inout List<Item> more) = 3;
    Map untyped(in List values, in Map map) = 7;
    IBinder binders(IBinder one, in List<IBinder> many, IListener listener) = 8;
    oneway void tell(IListener listener, String news) = 100;
    void write(in ParcelFileDescriptor pipe, byte value) = 101;
    void fail(int errorCode) = 102;
}
