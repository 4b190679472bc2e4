package io.jbinder.cli.internal.perf;

import io.jbinder.perf.internal.print.Escape;
import io.jbinder.perf.internal.run.BadInputException;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Keeps exit status 1 for regressions alone: whatever else goes wrong is 2, so that CI can tell them apart. */
@Command(exitCodeOnInvalidInput = PerfSubcommand.UNUSABLE, showDefaultValues = true)
abstract class PerfSubcommand implements Callable<Integer> {
    static final int OK = 0;
    static final int REGRESSION = 1;
    static final int UNUSABLE = 2;

    @Spec
    @SuppressWarnings("NullAway.Init") // Picocli sets it.
    private CommandSpec spec;

    abstract int run() throws IOException;

    @Override
    public final Integer call() {
        try {
            return run();
        } catch (BadInputException | IOException e) {
            tell(spec.qualifiedName() + ": " + e.getMessage());
        } catch (InvalidPathException e) {
            tell(spec.qualifiedName() + ": '" + e.getInput() + "' cannot be a file's name here: " + e.getReason()
                    + ". A name that is not ASCII needs a UTF-8 locale, such as LC_ALL=C.UTF-8");
        } catch (OutOfMemoryError e) {
            tell(spec.qualifiedName() + ": the input does not fit in the heap");
        } catch (RuntimeException bug) {
            bug.printStackTrace(spec.commandLine().getErr());
        }
        return UNUSABLE;
    }

    /** Prints the command's result. */
    final void print(String text) {
        spec.commandLine().getOut().print(text);
        spec.commandLine().getOut().flush();
    }

    /** Prints a line on standard error. */
    final void tell(String line) {
        spec.commandLine().getErr().println(Escape.terminal(line));
        spec.commandLine().getErr().flush();
    }
}
