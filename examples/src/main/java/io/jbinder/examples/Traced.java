package io.jbinder.examples;

import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.Driver;
import io.jbinder.engine.Interceptor;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.servicemanager.Endpoint;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.ContextPropagators;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.context.propagation.TextMapPropagator;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.common.CompletableResultCode;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** One OpenTelemetry trace across two JVMs. Without an argument it serves; with a symbol it asks. Both print spans. */
public final class Traced {
    @BinderInterface
    interface Quotes {
        long latest(String symbol);
    }

    private static final TextMapGetter<Interceptor.Call> METADATA = new TextMapGetter<>() {
        @Override
        @SuppressWarnings("deprecation") // It is abstract all the same.
        public Iterable<String> keys(Interceptor.Call call) {
            return call.metadata().keySet();
        }

        @Override
        public @Nullable String get(Interceptor.@Nullable Call call, String key) {
            return call == null ? null : call.metadata().get(key);
        }
    };

    private Traced() {}

    @SuppressWarnings("MustBeClosedChecker") // The engine closes the scope.
    static ProcessConfig traced(ProcessConfig config, OpenTelemetry telemetry) {
        TextMapPropagator propagator = telemetry.getPropagators().getTextMapPropagator();
        return config.withOutgoingInterceptor(call -> {
                    Context context = startSpan(telemetry, call, SpanKind.CLIENT, Context.current());
                    propagator.inject(context, call, (carrier, key, value) -> call.putMetadata(key, value));
                })
                .withIncomingInterceptor(call -> {
                    Context parent = propagator.extract(Context.root(), call, METADATA);
                    call.closeOnReturn(
                            startSpan(telemetry, call, SpanKind.SERVER, parent).makeCurrent());
                });
    }

    private static Context startSpan(OpenTelemetry telemetry, Interceptor.Call call, SpanKind kind, Context parent) {
        Span span = telemetry
                .getTracer("jbinder")
                .spanBuilder(call.interfaceName() + "/" + call.method())
                .setSpanKind(kind)
                .setParent(parent)
                .startSpan();
        call.onEnd(failure -> {
            if (failure != null) {
                span.recordException(failure).setStatus(StatusCode.ERROR);
            }
            span.end();
        });
        return parent.with(span);
    }

    public static void main(String[] args) {
        OpenTelemetry telemetry = OpenTelemetrySdk.builder()
                .setTracerProvider(SdkTracerProvider.builder()
                        .addSpanProcessor(SimpleSpanProcessor.create(new Printer()))
                        .build())
                .setPropagators(ContextPropagators.create(W3CTraceContextPropagator.getInstance()))
                .build();
        Endpoint endpoint = Endpoint.open(Driver.system(), traced(ProcessConfig.defaults(), telemetry));
        if (args.length == 0) {
            endpoint.serve("quotes", Quotes.class, symbol -> {
                telemetry.getTracer("quotes").spanBuilder("look-up").startSpan().end();
                return 4200;
            });
        } else {
            try (endpoint) {
                System.out.println(endpoint.connect("quotes", Quotes.class).latest(args[0]));
            }
        }
    }

    /** Stands where an application has the exporter of its collector. */
    private static final class Printer implements SpanExporter {
        @Override
        public CompletableResultCode export(Collection<SpanData> spans) {
            for (SpanData span : spans) {
                System.out.println(
                        String.join(" ", span.getTraceId(), span.getSpanId(), span.getParentSpanId(), span.getName()));
            }
            return CompletableResultCode.ofSuccess();
        }

        @Override
        public CompletableResultCode flush() {
            return CompletableResultCode.ofSuccess();
        }

        @Override
        public CompletableResultCode shutdown() {
            return CompletableResultCode.ofSuccess();
        }
    }
}
