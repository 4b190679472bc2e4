package io.jbinder.cli.internal.manager;

import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.ParcelFileDescriptor;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Stack;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

/** The words after {@code service call}. Nothing is sent unless all of them are good. */
final class CallArguments {
    /** One value. */
    interface Argument {
        void writeTo(Parcel data) throws IOException;
    }

    @Parameters(index = "0", paramLabel = "NAME")
    String name = "";

    @Parameters(index = "1", paramLabel = "CODE", converter = Numbers.Int32.class, description = "The method's code.")
    int code;

    @Parameters(
            index = "2..*",
            paramLabel = "ARGUMENT",
            parameterConsumer = Parser.class,
            description = {
                "Written after the interface token, in order:",
                "i32 N, i64 N, f N, d N, s16 TEXT, null (a binder), fd PATH (opened to read),"
                        + " nfd N (an open descriptor), afd PATH (its bytes in shared memory)."
            })
    List<Argument> arguments = new ArrayList<>();

    void writeTo(Parcel data, CommandLine command) {
        for (Argument argument : arguments) {
            try {
                argument.writeTo(data);
            } catch (IOException e) {
                throw new ParameterException(command, "Cannot pass a file: " + e.getMessage(), e);
            }
        }
    }

    /** Takes a type and its value together, so that a value may look like an option. */
    static final class Parser implements CommandLine.IParameterConsumer {
        @Override
        @SuppressWarnings("JdkObsolete")
        public void consumeParameters(Stack<String> words, CommandLine.Model.ArgSpec values, CommandSpec command) {
            String type = words.pop();
            String value = type.equals("null") || words.isEmpty() ? null : words.pop();
            try {
                List<Argument> parsed =
                        new ArrayList<>(Objects.requireNonNullElse(values.<List<Argument>>getValue(), List.of()));
                parsed.add(parse(type, value));
                values.setValue(parsed);
            } catch (NumberFormatException e) {
                String cause = type.startsWith("i") ? ": " + e.getMessage() : "";
                throw new ParameterException(
                        command.commandLine(), "'" + value + "' is not a value for " + type + cause, e);
            } catch (IllegalArgumentException e) {
                throw new ParameterException(command.commandLine(), String.valueOf(e.getMessage()), e);
            }
        }
    }

    private static Argument parse(String type, @Nullable String value) {
        Supplier<String> text = () ->
                Optional.ofNullable(value).orElseThrow(() -> new IllegalArgumentException("No value follows " + type));
        return switch (type) {
            case "i32" -> writing(Parcel::writeInt, (int) Numbers.integer(text.get(), Integer.SIZE));
            case "i64" -> writing(Parcel::writeLong, Numbers.integer(text.get(), Long.SIZE));
            case "f" -> writing(Parcel::writeFloat, Float.parseFloat(Numbers.real(text.get())));
            case "d" -> writing(Parcel::writeDouble, Double.parseDouble(Numbers.real(text.get())));
            case "s16" -> writing(Parcel::writeString, text.get());
            case "null" -> data -> data.writeStrongBinder(null);
            case "fd" -> openFile(new File(text.get()));
            case "nfd" -> openDescriptor(Integer.parseInt(text.get()));
            case "afd" -> sharedCopy(new File(text.get()));
            default ->
                throw new IllegalArgumentException(
                        "Unknown type '" + type + "': expected i32, i64, f, d, s16, null, fd, nfd or afd");
        };
    }

    private static <T> Argument writing(BiConsumer<Parcel, T> writer, T value) {
        return data -> writer.accept(data, value);
    }

    private static Argument openFile(File file) {
        return data -> pass(data, ParcelFileDescriptor.open(file, ParcelFileDescriptor.MODE_READ_ONLY));
    }

    private static Argument openDescriptor(int number) {
        return data -> pass(data, ParcelFileDescriptor.fromFd(number));
    }

    private static Argument sharedCopy(File file) {
        return data -> {
            try (FileInputStream in = new FileInputStream(file);
                    ParcelFileDescriptor memory = ParcelFileDescriptor.createSharedMemory("afd", file.length());
                    FileChannel copy = memory.openChannel()) {
                in.transferTo(Channels.newOutputStream(copy));
                copy.position(0);
                data.writeFileDescriptor(memory.getFileDescriptor());
            }
        };
    }

    private static void pass(Parcel data, ParcelFileDescriptor descriptor) throws IOException {
        try (descriptor) {
            data.writeFileDescriptor(descriptor.getFileDescriptor());
        }
    }
}
