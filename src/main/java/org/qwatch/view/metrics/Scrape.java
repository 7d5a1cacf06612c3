package org.qwatch.view.metrics;

import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.InfoSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.qwatch.format.table.Cells;

/** Builds the series of one scrape. Each gets the volcano's label, and a value that is not known gets no series. */
final class Scrape {
    /** One metric, to which series are added. */
    interface Family {
        /** Adds a series; the labels are names and values in turn. */
        void add(double value, String... labels);

        /** Adds a series for each constant of an enum: 1 for the current one and 0 for the others. */
        default void addState(String label, Enum<?> current, String... labels) {
            for (Enum<?> state : current.getDeclaringClass().getEnumConstants()) {
                add(
                        state == current ? 1 : 0,
                        Stream.concat(Stream.of(labels), Stream.of(label, Cells.name(state)))
                                .toArray(String[]::new));
            }
        }
    }

    private final Labels volcano;
    private final Map<String, GaugeSnapshot.Builder> gauges = new HashMap<>();
    private final Map<String, CounterSnapshot.Builder> counters = new HashMap<>();
    private final Map<String, InfoSnapshot.Builder> infos = new HashMap<>();

    Scrape(String volcano) {
        this.volcano = Labels.of("volcano", volcano);
    }

    Family gauge(String name, String help) {
        return (value, labels) -> {
            if (Double.isFinite(value)) {
                gauges.computeIfAbsent(
                                name, key -> GaugeSnapshot.builder().name(name).help(help))
                        .dataPoint(GaugeSnapshot.GaugeDataPointSnapshot.builder()
                                .labels(volcano.merge(Labels.of(labels)))
                                .value(value)
                                .build());
            }
        };
    }

    /** Takes the name without {@code _total}. */
    Family counter(String name, String help) {
        return (value, labels) -> {
            if (Double.isFinite(value)) {
                counters.computeIfAbsent(
                                name,
                                key -> CounterSnapshot.builder().name(name).help(help))
                        .dataPoint(CounterSnapshot.CounterDataPointSnapshot.builder()
                                .labels(volcano.merge(Labels.of(labels)))
                                .value(value)
                                .build());
            }
        };
    }

    /** Takes the name without {@code _info}. */
    void info(String name, String help, String... labels) {
        infos.computeIfAbsent(name, key -> InfoSnapshot.builder().name(name).help(help))
                .dataPoint(InfoSnapshot.InfoDataPointSnapshot.builder()
                        .labels(volcano.merge(Labels.of(labels)))
                        .build());
    }

    MetricSnapshots snapshots() {
        MetricSnapshots.Builder all = MetricSnapshots.builder();
        gauges.values().forEach(family -> all.metricSnapshot(family.build()));
        counters.values().forEach(family -> all.metricSnapshot(family.build()));
        infos.values().forEach(family -> all.metricSnapshot(family.build()));
        return all.build();
    }
}
