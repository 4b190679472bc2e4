package io.jbinder.aidl.sample;

@JavaDelegator
interface IStudio {
    long add(int a, long b, boolean negate);
    oneway void drop(int a, double b);
    Drawing redraw(in Drawing drawing, out Shape shape, inout Map<String, int[]> counts);
    int[2][2] transpose(in int[2][2] matrix, out Point[2] diagonal);
    void fill(out @nullable long[] numbers);
    List<IStudio> twice(in IStudio[] studios);

    @SensitiveData
    interface IVault {
        @EnforcePermission(anyOf={"OWNER", "AUDITOR"}) String open();
        @EnforcePermission(allOf={"OWNER", "AUDITOR"}) void empty();
    }
}
