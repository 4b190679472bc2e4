package io.jbinder.cli.internal.manager;

import io.jbinder.cli.internal.CommandException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.text.Printable;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Android's {@code service}. */
@Command(
        name = "service",
        description = "List, check and call services.",
        synopsisSubcommandLabel = "[list | check | call]",
        exitCodeOnInvalidInput = ServiceCommand.BAD_REQUEST,
        footerHeading = "%nExamples:%n",
        footer = {
            "  jbinder service list",
            "  jbinder service check echo",
            "  jbinder service call echo 1 i32 42 s16 hello",
            "",
            "Exits with 1 if check finds nothing or a call fails, and with 10 on wrong usage",
            "or a call to a service that does not exist."
        })
@SuppressWarnings("NullAway.Init")
public final class ServiceCommand implements Runnable {
    static final int BAD_REQUEST = 10;

    @Spec
    CommandSpec spec;

    @Mixin
    DirectoryOption directory;

    @Option(names = "--json", scope = CommandLine.ScopeType.INHERIT, description = "Print JSON.")
    boolean json;

    @Option(
            names = {"-h", "-?", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Override
    public void run() {
        spec.commandLine().usage(out());
    }

    @Command(description = "List the services and their interfaces.", exitCodeOnInvalidInput = BAD_REQUEST)
    void list() throws RemoteException {
        try (Visit visit = new Visit(directory)) {
            List<Listed> services = visit.askAll(
                    List.of(visit.names().listServices()),
                    name -> new Listed(name, descriptorOf(visit.names().checkService(name))));
            if (json) {
                out().println(Json.of(Map.of("services", services)));
            } else {
                out().println("Found " + services.size() + " services:");
                for (int i = 0; i < services.size(); i++) {
                    Listed service = services.get(i);
                    out().println(i + "\t" + service.name() + ": [" + Printable.of(service.descriptor()) + "]");
                }
            }
        }
    }

    @Command(description = "Say whether a service is registered.", exitCodeOnInvalidInput = BAD_REQUEST)
    int check(@Parameters(paramLabel = "NAME") String name) throws RemoteException {
        try (Visit visit = new Visit(directory)) {
            boolean found = visit.names().checkService(name) != null;
            out().println(
                            json
                                    ? Json.of(new Checked(name, found))
                                    : "Service " + Printable.of(name) + ": " + (found ? "found" : "not found"));
            return found ? 0 : 1;
        }
    }

    @Command(description = "Call a service, and print the reply's bytes.", exitCodeOnInvalidInput = BAD_REQUEST)
    int call(@Mixin CallArguments arguments) throws RemoteException {
        String name = arguments.name;
        try (Visit visit = new Visit(directory);
                Parcel data = Parcel.obtain()) {
            IBinder service = visit.names().checkService(name);
            String descriptor = descriptorOf(service);
            if (service != null && descriptor.isEmpty() && !service.pingBinder() && service.isBinderAlive()) {
                throw new CommandException("Service " + name + " does not answer");
            }
            if (service == null || descriptor.isEmpty()) {
                complain("Service " + name + " does not exist");
                return BAD_REQUEST;
            }
            data.writeInterfaceToken(descriptor);
            arguments.writeTo(data, spec.commandLine());
            CallResult result = CallResult.of(service, arguments.code, data);
            out().println(json ? Json.of(result.forJson()) : "Result: " + result);
            result.failure().ifPresent(this::complain);
            return result.failure().isPresent() ? 1 : 0;
        }
    }

    private PrintWriter out() {
        return spec.commandLine().getOut();
    }

    private void complain(String message) {
        spec.commandLine().getErr().println("service: " + Printable.of(message));
    }

    private static String descriptorOf(@Nullable IBinder service) {
        try {
            return service == null ? "" : Objects.requireNonNullElse(service.getInterfaceDescriptor(), "");
        } catch (RemoteException | RuntimeException unanswered) {
            return "";
        }
    }

    record Listed(String name, String descriptor) {}

    record Checked(String name, boolean found) {}
}
