package io.jbinder.aidl.sample;

parcelable Point cpp_header "point.h";
