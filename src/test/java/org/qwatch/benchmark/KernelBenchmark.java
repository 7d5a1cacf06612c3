package org.qwatch.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** Runs the {@link Kernels}. */
class KernelBenchmark {
    @Test
    void kernels() throws RunnerException {
        assertThat(new Runner(new OptionsBuilder()
                                .include(Kernels.class.getName())
                                .shouldFailOnError(true)
                                .build())
                        .run())
                .isNotEmpty();
    }
}
