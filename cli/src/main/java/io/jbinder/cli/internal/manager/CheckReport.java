package io.jbinder.cli.internal.manager;

import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.servicemanager.internal.init.RcFile.Plan;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/** What {@code manager --check} found, and what would start. */
record CheckReport(List<String> faults, List<String> warnings, boolean starts, List<Plan> services) {
    /** The faults and warnings are only counted here, since they go to standard error. */
    void print(PrintWriter out) {
        for (Plan plan : services) {
            out.println(plan.service() + ": " + when(plan) + ": " + Printable.of(String.join(" ", plan.command())));
        }
        out.println(String.join(", ", count(services, "service"), count(faults, "fault"), count(warnings, "warning"))
                + (starts ? "" : "; nothing starts while there is a fault"));
    }

    private static String when(Plan plan) {
        List<String> causes = new ArrayList<>();
        if (plan.withManager()) {
            causes.add("with the manager");
        }
        if (!plan.onDemandFor().isEmpty()) {
            causes.add("on demand for " + String.join(", ", plan.onDemandFor()));
        }
        return causes.isEmpty() ? "never starts" : "starts " + String.join(", and ", causes);
    }

    private static String count(List<?> items, String noun) {
        return items.size() + " " + noun + (items.size() == 1 ? "" : "s");
    }
}
