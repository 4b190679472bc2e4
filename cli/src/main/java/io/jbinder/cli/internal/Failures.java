package io.jbinder.cli.internal;

import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.text.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** Turns exceptions into messages and exit codes. Only a fault of the program itself gets a stack trace. */
final class Failures {
    private Failures() {}

    static int onUsageError(ParameterException error, String[] args) {
        CommandLine command = error.getCommandLine();
        PrintWriter err = command.getErr();
        print(command, error.getMessage());
        if (command.getParent() == null && args.length == 0) {
            command.usage(err);
        } else if (!CommandLine.UnmatchedArgumentException.printSuggestions(error, err)) {
            err.println("Try '" + command.getCommandSpec().qualifiedName() + " --help'.");
        }
        err.flush();
        return command.getCommandSpec().exitCodeOnInvalidInput();
    }

    static int onFailure(Exception failure, CommandLine command, ParseResult parsed) {
        if (isForeseen(failure)) {
            print(command, describe(failure));
        } else {
            failure.printStackTrace(command.getErr());
        }
        command.getErr().flush();
        return command.getCommandSpec().exitCodeOnExecutionException();
    }

    private static boolean isForeseen(Exception failure) {
        return failure instanceof CommandException
                || failure instanceof IOException
                || failure instanceof UncheckedIOException
                || failure instanceof RemoteException
                || failure instanceof SecurityException
                || failure instanceof IllegalArgumentException
                || failure instanceof IllegalStateException;
    }

    private static String describe(Throwable failure) {
        Throwable cause = failure.getCause();
        if (cause != null && cause.toString().equals(failure.getMessage())) {
            return describe(cause);
        }
        // The JDK gives these the path alone as their message.
        if (failure instanceof FileSystemException file && file.getReason() == null) {
            return file.getMessage() + ": " + reason(file);
        }
        return Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    }

    private static String reason(FileSystemException failure) {
        if (failure instanceof NoSuchFileException) {
            return "no such file or directory";
        }
        if (failure instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (failure instanceof NotDirectoryException) {
            return "not a directory";
        }
        return failure instanceof FileAlreadyExistsException ? "already exists" : "cannot be used";
    }

    private static void print(CommandLine command, @Nullable String message) {
        command.getErr().println(command.getCommandSpec().qualifiedName() + ": " + Printable.of(message));
    }
}
