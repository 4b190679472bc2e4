package io.jbinder.aidl.internal.model;

import com.palantir.javapoet.ClassName;

/** The classes of the run-time library that generated code uses. The compiler itself runs without them. */
public final class Library {
    public static final ClassName BAD_PARCELABLE = parcel("BadParcelableException");
    public static final ClassName IBINDER = parcel("IBinder");
    public static final ClassName IINTERFACE = parcel("IInterface");
    public static final ClassName PARCEL = parcel("Parcel");
    public static final ClassName PARCELABLE = parcel("Parcelable");
    public static final ClassName PARCELABLE_HOLDER = parcel("ParcelableHolder");
    public static final ClassName PARCEL_FILE_DESCRIPTOR = parcel("ParcelFileDescriptor");
    public static final ClassName REMOTE_EXCEPTION = parcel("RemoteException");
    public static final ClassName SLOT_CREATOR = parcel("SlotCreator");
    public static final ClassName SLOT_READER = parcel("SlotReader");
    public static final ClassName SLOT_WRITER = parcel("SlotWriter");

    public static final ClassName BINDER = engine("Binder");
    public static final ClassName BINDER_INTERFACE = engine("BinderInterface");
    public static final ClassName METHOD_ID = engine("MethodId");
    public static final ClassName ONEWAY = engine("Oneway");
    public static final ClassName SLOT_CALL = engine("SlotCall");
    public static final ClassName STUB_SUPPORT = engine("StubSupport");
    public static final ClassName TYPE_ADAPTERS = engine("TypeAdapters");
    public static final ClassName UNCHECKED_REMOTE_EXCEPTION = engine("UncheckedRemoteException");

    private Library() {}

    private static ClassName parcel(String name) {
        return ClassName.get("io.jbinder.parcel", name);
    }

    private static ClassName engine(String name) {
        return ClassName.get("io.jbinder.engine", name);
    }
}
