package io.jbinder.tests.gateway;

import io.jbinder.tests.harness.Bridge;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** Runs the conformance and stream tests with a pair of gateways between each test's own process and its actors. */
public final class GatewayConformance {
    private GatewayConformance() {}

    /** Takes {@code embedded} or {@code shared}, and a pattern for the tests' names. */
    public static void main(String[] args) throws Exception {
        System.setProperty(Bridge.PROPERTY, args.length > 0 ? args[0] : "shared");
        Pattern wanted = Pattern.compile(args.length > 1 ? args[1] : "");
        List<String> exceptions = Files.readAllLines(Path.of("src/test/resources/gateway-exceptions.txt"));
        PostDiscoveryFilter filter =
                test -> FilterResult.includedIf(!(test.getSource().orElse(null) instanceof MethodSource method)
                        || (wanted.matcher(nameOf(method)).find()
                                && !exceptions.contains(nameOf(method))
                                && !exceptions.contains(method.getJavaClass().getSimpleName())));
        SummaryGeneratingListener listener = new SummaryGeneratingListener() {
            @Override
            public void executionFinished(TestIdentifier test, TestExecutionResult result) {
                super.executionFinished(test, result);
                if (result.getStatus() == TestExecutionResult.Status.FAILED) {
                    Object name = test.getSource().orElse(null) instanceof MethodSource method
                            ? nameOf(method)
                            : test.getDisplayName();
                    System.out.println("FAILED " + name + ": "
                            + result.getThrowable().orElseThrow().toString().replace('\n', ' '));
                }
            }
        };
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(
                                        DiscoverySelectors.selectPackage("io.jbinder.tests.conformance"),
                                        DiscoverySelectors.selectPackage("io.jbinder.tests.streams"))
                                .filters(filter)
                                .configurationParameter(
                                        "junit.jupiter.execution.timeout.default",
                                        System.getProperty("timeout", "120s"))
                                .configurationParameter(
                                        "junit.jupiter.execution.timeout.thread.mode.default", "SEPARATE_THREAD")
                                .build(),
                        listener);
        TestExecutionSummary summary = listener.getSummary();
        System.out.println(summary.getTestsSucceededCount() + " passed through two gateways, and "
                + summary.getTotalFailureCount() + " failed");
        System.exit(summary.getTotalFailureCount() == 0 && summary.getTestsSucceededCount() > 0 ? 0 : 1);
    }

    private static String nameOf(MethodSource method) {
        return method.getJavaClass().getSimpleName() + "." + method.getMethodName();
    }
}
