package io.jbinder.aidl.bundles;

import android.os.Bundle;

interface ISettings {
    parcelable Profile {
        Bundle extras;
        PersistableBundle stored;
    }

    Bundle echo(in Bundle bundle);
    void fill(out Bundle fresh, inout PersistableBundle counted);
    List<Bundle> split(in Bundle[] bundles, in Profile profile);

    /** Asks the binder "source" for a bundle, and writes its "text" to the descriptor "pipe". */
    void copy(in Bundle ends);
}
