package io.jbinder.platform.internal.jvm;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;

/**
 * Writes the class file of a {@link Headroom} probe.
 *
 * <pre>
 *   public final class Probe implements Runnable {
 *       public void run() { Headroom.mayDeoptimize(); }    // with as many local variables as asked for
 *   }
 * </pre>
 */
final class ProbeClass {
    private static final int JAVA_17 = 61;
    private static final int PUBLIC = 0x01;
    private static final int FINAL_SUPER = 0x30;

    private static final int TAG_TEXT = 1;
    private static final int TAG_CLASS = 7;
    private static final int TAG_METHOD = 10;
    private static final int TAG_NAME_AND_TYPE = 12;

    private static final int ALOAD_0 = 0x2a;
    private static final int RETURN = 0xb1;
    private static final int INVOKESPECIAL = 0xb7;
    private static final int INVOKESTATIC = 0xb8;

    /** Too long to be inlined, which could move a deep test to the entry of some caller that must not fail. */
    private static final int NOPS = 400;

    private final ByteArrayOutputStream constantBytes = new ByteArrayOutputStream();
    private final DataOutputStream constants = new DataOutputStream(constantBytes);
    private final ByteArrayOutputStream bodyBytes = new ByteArrayOutputStream();
    private final DataOutputStream body = new DataOutputStream(bodyBytes);
    private int constantCount;

    private ProbeClass() {}

    static byte[] withLocals(int locals, boolean inlinable) throws IOException {
        return new ProbeClass().write(locals, inlinable ? 0 : NOPS);
    }

    private byte[] write(int locals, int nops) throws IOException {
        int object = type(Object.class.getName());
        writeShorts(
                body, PUBLIC | FINAL_SUPER, type(Headroom.class.getPackageName().concat(".Probe")), object);
        // One interface, no field, two methods.
        writeShorts(body, 1, type(Runnable.class.getName()), 0, 2);
        writeMethod("<init>", 1, new byte[] {ALOAD_0}, INVOKESPECIAL, method(object, "<init>"));
        writeMethod(
                "run", locals, new byte[nops], INVOKESTATIC, method(type(Headroom.class.getName()), "mayDeoptimize"));
        // No attribute.
        writeShorts(body, 0);

        ByteArrayOutputStream file = new ByteArrayOutputStream();
        writeShorts(new DataOutputStream(file), 0xcafe, 0xbabe, 0, JAVA_17, constantCount + 1);
        constantBytes.writeTo(file);
        bodyBytes.writeTo(file);
        return file.toByteArray();
    }

    /** A method without parameters or result, whose code is a prelude, one call and a return. */
    private void writeMethod(String name, int locals, byte[] prelude, int invoke, int callee) throws IOException {
        int codeLength = prelude.length + 4;
        writeShorts(body, PUBLIC, text(name), text("()V"), 1, text("Code"));
        body.writeInt(codeLength + 12);
        writeShorts(body, 1, locals);
        body.writeInt(codeLength);
        body.write(prelude);
        body.writeByte(invoke);
        body.writeShort(callee);
        body.writeByte(RETURN);
        // No handler, no attribute.
        writeShorts(body, 0, 0);
    }

    private int method(int owner, String name) throws IOException {
        return constant(TAG_METHOD, owner, constant(TAG_NAME_AND_TYPE, text(name), text("()V")));
    }

    private int type(String name) throws IOException {
        return constant(TAG_CLASS, text(name.replace('.', '/')));
    }

    private int text(String text) throws IOException {
        constants.writeByte(TAG_TEXT);
        constants.writeUTF(text);
        return ++constantCount;
    }

    private int constant(int tag, int... parts) throws IOException {
        constants.writeByte(tag);
        writeShorts(constants, parts);
        return ++constantCount;
    }

    private static void writeShorts(DataOutputStream out, int... values) throws IOException {
        for (int value : values) {
            out.writeShort(value);
        }
    }
}
