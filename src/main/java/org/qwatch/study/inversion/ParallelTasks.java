package org.qwatch.study.inversion;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Spreads numbered tasks over every core, and reports progress. Results keep their order, so threads change nothing. */
public final class ParallelTasks {
    private final DoubleConsumer progress;

    public ParallelTasks(DoubleConsumer progress) {
        this.progress = progress;
    }

    /** Returns the workload of one stage, which moves the progress between two fractions. */
    public ParallelTasks part(double from, double to) {
        return new ParallelTasks(fraction -> progress.accept(from + fraction * (to - from)));
    }

    public <T> List<T> each(int count, IntFunction<T> task) {
        AtomicInteger done = new AtomicInteger();
        return IntStream.range(0, count)
                .parallel()
                .mapToObj(number -> {
                    T result = task.apply(number);
                    progress.accept(done.incrementAndGet() / (double) count);
                    return result;
                })
                .toList();
    }
}
