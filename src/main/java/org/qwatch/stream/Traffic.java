package org.qwatch.stream;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;

/** Counts what a stage takes and sends in this process. Work that is done again after a fault is counted again. */
public final class Traffic {
    public static final String IN = "Records that the stage has taken in this process";
    public static final String OUT = "Records that the stage has sent on in this process";

    private final Counter in;
    private final Counter out;

    public Traffic(MeterRegistry registry, String stage) {
        in = Counter.builder("qwatch.stage.records.in")
                .description(IN)
                .tag("stage", stage)
                .register(registry);
        out = Counter.builder("qwatch.stage.records.out")
                .description(OUT)
                .tag("stage", stage)
                .register(registry);
    }

    public void count(long taken, long sent) {
        in.increment((double) taken);
        out.increment((double) sent);
    }
}
