package io.jbinder.tests.errors;

import io.jbinder.engine.Binder;
import io.jbinder.parcel.Parcel;
import io.jbinder.platform.internal.jvm.Chore;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.tests.harness.Jvms;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Copies the library's classes with a call of {@link Shortage#strike} wherever they, or the JDK for them, allocate. */
final class Saboteur {
    private static final String LIBRARY =
            "io/jbinder/(platform/internal|parcel|engine|servicemanager)/(?!.*shaded).*\\.class";
    private static final String ALLOCATING =
            "add|put|putIfAbsent|merge|compute.*|copyOf|of|stream|toList|iterator|valueOf|concat|resolve|sort|removeIf";
    /** Their collections have been given all the room that they will ever need. */
    private static final String PRESIZED = ".*/(ParkedSleepers|IncomingObjects|OutgoingObjects|Reactor)";

    private Saboteur() {}

    /** Returns a class path that has the copies first. */
    static String classPath(Path folder) throws IOException {
        for (Class<?> member : List.of(Chore.class, Parcel.class, Binder.class, ServiceManager.class)) {
            Path source = Path.of(
                    member.getProtectionDomain().getCodeSource().getLocation().getPath());
            try (FileSystem jar = Files.isDirectory(source) ? null : FileSystems.newFileSystem(source)) {
                copyAll(jar == null ? source : jar.getPath("/"), folder);
            }
        }
        return folder + File.pathSeparator + Jvms.CLASS_PATH;
    }

    private static void copyAll(Path root, Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(root)) {
            for (Path file : files.toList()) {
                String name = root.relativize(file).toString();
                if (name.matches(LIBRARY)) {
                    Files.createDirectories(folder.resolve(name).getParent());
                    Files.write(folder.resolve(name), sabotage(Files.readAllBytes(file)));
                }
            }
        }
    }

    private static byte[] sabotage(byte[] original) {
        ClassReader reader = new ClassReader(original);
        boolean presized = reader.getClassName().matches(PRESIZED);
        ClassWriter writer = new ClassWriter(0);
        reader.accept(
                new ClassVisitor(Opcodes.ASM9, writer) {
                    @Override
                    public MethodVisitor visitMethod(
                            int access, String name, String type, String signature, String[] thrown) {
                        MethodVisitor method = super.visitMethod(access, name, type, signature, thrown);
                        return name.equals("<clinit>") ? method : new Strikes(method, presized);
                    }
                },
                0);
        return writer.toByteArray();
    }

    private static final class Strikes extends MethodVisitor {
        private final boolean presized;

        Strikes(MethodVisitor next, boolean presized) {
            super(Opcodes.ASM9, next);
            this.presized = presized;
        }

        @Override
        public void visitTypeInsn(int opcode, String type) {
            // Afterwards, since stack maps name a new object by the place of its instruction.
            super.visitTypeInsn(opcode, type);
            strikeIf(opcode == Opcodes.NEW || opcode == Opcodes.ANEWARRAY);
        }

        @Override
        public void visitIntInsn(int opcode, int operand) {
            strikeIf(opcode == Opcodes.NEWARRAY);
            super.visitIntInsn(opcode, operand);
        }

        @Override
        public void visitInvokeDynamicInsn(String name, String type, Handle bootstrap, Object... arguments) {
            strikeIf(true);
            super.visitInvokeDynamicInsn(name, type, bootstrap, arguments);
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String type, boolean isInterface) {
            boolean grows = name.equals("add") && presized;
            boolean free = name.equals("of") && type.startsWith("()");
            strikeIf(owner.matches("java/(util|nio/file|lang/(Long|Integer|String)).*")
                    && name.matches(ALLOCATING)
                    && !grows
                    && !free);
            super.visitMethodInsn(opcode, owner, name, type, isInterface);
        }

        private void strikeIf(boolean allocates) {
            if (allocates) {
                super.visitMethodInsn(
                        Opcodes.INVOKESTATIC, Type.getInternalName(Shortage.class), "strike", "()V", false);
            }
        }
    }
}
