package io.jbinder.aidl.sample;

parcelable Versions {
    parcelable First {
        int a;
    }

    parcelable Second {
        int a;
        String b = "default";
    }

    parcelable Extensible<T> {
        ParcelableHolder extension;
        int after;
    }

    @JavaOnlyImmutable
    @JavaDerive(equals=true)
    parcelable Frozen {
        int number = 10;
        List<String> names;
        Choice choice;
    }

    @JavaOnlyImmutable
    @JavaDerive(equals=true)
    union Choice {
        boolean yes;
        Map<String, String> reasons;
    }

    @Descriptor("sample.IGrowing")
    interface IOld {
        int first();
    }

    @Descriptor("sample.IGrowing")
    interface INew {
        int first();
        int second(int value);
    }
}
