package org.qwatch.view.metrics;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.prometheus.metrics.model.registry.MultiCollector;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qwatch.view.MonitorView;
import org.qwatch.view.ViewMoment;

/**
 * What {@code /metrics} serves.
 *
 * <pre>{@code
 * Metrics metrics = new Metrics(volcano.name());
 * metrics.registry().counter("qwatch.records").increment();
 * metrics.watch(monitorView);
 * }</pre>
 *
 * Every series has the {@code volcano} label. A gauge whose value is NaN has no series.
 */
public final class Metrics implements AutoCloseable {
    public static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

    /** Micrometer's names for these break Prometheus's naming rules. */
    private static final Set<String> MISNAMED = Set.of("system.cpu.count", "process.cpu.time");

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final JvmGcMetrics collections = new JvmGcMetrics();
    private final String volcano;

    public Metrics(String volcano) {
        this.volcano = volcano;
        registry.config()
                .commonTags("volcano", volcano)
                .meterFilter(MeterFilter.deny(id -> MISNAMED.contains(id.getName())));
        Stream.of(
                        collections,
                        new JvmMemoryMetrics(),
                        new JvmThreadMetrics(),
                        new ProcessorMetrics(),
                        new UptimeMetrics(),
                        new FileDescriptorMetrics())
                .forEach(binder -> binder.bindTo(registry));
    }

    /** Returns the registry for operational meters. */
    public MeterRegistry registry() {
        return registry;
    }

    /** Adds the science of a view. Each scrape reads one view of it, so its series agree with each other. */
    public void watch(MonitorView monitorView) {
        MultiCollector pipeline = () -> {
            ViewMoment view = monitorView.view();
            Scrape scrape = new Scrape(volcano);
            ZoneSeries.add(view, scrape);
            StationSeries.add(view, scrape);
            IndicatorSeries.add(view, scrape);
            return scrape.snapshots();
        };
        registry.getPrometheusRegistry().register(pipeline);
    }

    /** Returns the Prometheus text format. */
    public String scrape() {
        return registry.scrape(CONTENT_TYPE)
                .lines()
                .filter(line -> !line.endsWith("} NaN"))
                .collect(Collectors.joining("\n", "", "\n"));
    }

    @Override
    public void close() {
        collections.close();
        registry.close();
    }
}
