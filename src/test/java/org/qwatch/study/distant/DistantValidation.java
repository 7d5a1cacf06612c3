package org.qwatch.study.distant;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Prints the simulated figures of the distant sources in docs/validation.md. */
class DistantValidation {
    @Test
    void noise() {
        for (double snr : new double[] {40, 20, 10, 5}) {
            System.out.println("Ambient noise at " + snr + ": " + NoiseTrial.of(12, 1e6, snr));
        }
        for (double snr : new double[] {8, 4, 2, 1}) {
            System.out.println("Scattering at " + snr + ": " + NoiseTrial.of(12, snr, 200));
        }
    }

    @Test
    void ringsOfShots(@TempDir Path folder) throws IOException {
        for (int seed = 1; seed <= 3; seed++) {
            ShotRing ring = new ShotRing(folder.resolve("ring" + seed), seed, 140);
            String said = ring.study("--draws=0", "--jackknife=2").out();
            Path model = folder.resolve("ring" + seed + "/out/model.csv");
            System.out.printf(
                    "Ring %d: the lossiest cell is %.1f km from the body's centre, the slowest %.1f km. %s%n",
                    seed,
                    ShotRing.peak(model, "relative_inverse_q", 1).distanceKm(ring.body),
                    ShotRing.peak(model, "velocity_percent", -1).distanceKm(ring.body),
                    said.lines().findFirst().orElseThrow());
        }
    }
}
