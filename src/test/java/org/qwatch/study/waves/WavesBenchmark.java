package org.qwatch.study.waves;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Prints the rate of cell updates with three mechanisms. Set-up is not timed, and absorbing edges count as cells. */
class WavesBenchmark {
    @Test
    void updatesPerSecond() throws InterruptedException {
        time("warm-up", 400, 2, 1);
        time("1000 x 1000", 1000, 1, 0.6);
        time("1000 x 1000", 1000, 2, 0.6);
        time("3163 x 3163", 3163, 2, 0.31);
    }

    private static void time(String name, int side, int threads, double durationS) throws InterruptedException {
        WaveModel.Body conduit =
                new WaveModel.Body(List.of(960.0, 992.0), List.of(96.0, 704.0), 1000, 0, 2270, 50.0, null);
        Mesh mesh = Experiments.mesh(
                8 * (side - 2 * Mesh.EDGE),
                8 * (side - Mesh.EDGE - 3),
                8,
                durationS,
                Experiments.rock(200.0, 100.0),
                List.of(conduit),
                null,
                new RickerSource(976, 450.0, RickerSource.Kind.EXPLOSION, 10),
                Experiments.at(1100, null));
        assertThat(mesh.relaxation.mechanisms()).isEqualTo(3);
        Propagation propagation = new Propagation(mesh);
        Duration cpuBefore = cpu();
        long startNs = System.nanoTime();
        int made = propagation.run(threads, fraction -> {}).steps();
        double seconds = (System.nanoTime() - startNs) / 1e9;
        double millions = 1e-6 * mesh.columns * mesh.rows * made;
        System.out.printf(
                "%s, %d steps, %d threads: %.0f million updates a second, %.0f million a CPU-second; load average %.1f%n",
                name,
                made,
                threads,
                millions / seconds,
                1e3 * millions / cpu().minus(cpuBefore).toMillis(),
                ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage());
    }

    private static Duration cpu() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
    }
}
