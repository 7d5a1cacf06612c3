package org.qwatch.live.streams;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Counts what a stage takes and sends in this process. Work that is done again after a fault is counted again. */
public final class Traffic {
    public static final String IN = "Records that the stage has taken in this process";
    public static final String OUT = "Records that the stage has sent on in this process";

    private final MeterRegistry registry;
    private final String stage;
    private final Map<Integer, Long> stateBytes = new ConcurrentHashMap<>();
    private final Counter in;
    private final Counter out;
    private final Counter failures;

    public Traffic(MeterRegistry registry, String stage) {
        this.registry = registry;
        this.stage = stage;
        in = Counter.builder("qwatch.stage.records.in")
                .description(IN)
                .tag("stage", stage)
                .register(registry);
        out = Counter.builder("qwatch.stage.records.out")
                .description(OUT)
                .tag("stage", stage)
                .register(registry);
        failures = Counter.builder("qwatch.stage.failures")
                .description("Times that the stage failed and set data aside in this process")
                .tag("stage", stage)
                .register(registry);
    }

    void countFailure() {
        failures.increment();
    }

    /** Notes the size of a partition's checkpoint and journal; 0 when its task has left this process. */
    synchronized void holds(int partition, long bytes) {
        if (stateBytes.put(partition, bytes) == null && stateBytes.size() == 1) {
            Gauge.builder(
                            "qwatch.stage.state.bytes",
                            () -> stateBytes.values().stream()
                                    .mapToLong(held -> held)
                                    .sum())
                    .description("The stage's checkpoints and journals in this process")
                    .tag("stage", stage)
                    .register(registry);
        }
    }

    public void count(long taken, long sent) {
        in.increment((double) taken);
        out.increment((double) sent);
    }
}
