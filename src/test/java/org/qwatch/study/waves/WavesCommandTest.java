package org.qwatch.study.waves;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qwatch.Qwatch;
import org.qwatch.numerics.Stats;
import org.qwatch.view.page.Browser;

class WavesCommandTest {
    private static final Path EXAMPLE = Path.of("config/jousset-2004.yaml");

    /** The example's conduit on the least grid that holds it. */
    private static final List<String> SMALL = List.of(
            "grid={width-m: 300, depth-m: 750, spacing-m: 15}",
            "bodies.0.x-m=[90, 120]",
            "bodies.0.z-m=[105, 705]",
            "source.x-m=105",
            "source.z-m=350",
            "receivers.0.x-m=205",
            "receivers.1.x-m=290");

    @TempDir
    Path folder;

    private Qwatch waves(List<String> sets) {
        return Qwatch.run(Stream.concat(
                        Stream.of("waves", EXAMPLE, "--out", folder.resolve("out")),
                        sets.stream().map(set -> "--set=" + set))
                .toArray());
    }

    @Test
    void theConduitRingsAndItsCodaUnderstatesItsQ() throws Exception {
        Qwatch run = waves(SMALL);
        assertThat(run.exit()).as(run.err()).isZero();
        assertThat(run.err()).contains("100%");
        assertThat(number(run.out(), "apparent Q of (\\d+)")).isBetween(10.0, 49.0);
        List<String> rows = Files.readAllLines(folder.resolve("out/seismograms.csv"));
        assertThat(rows).hasSize(1202).first().isEqualTo("time_s,NEAR_x,NEAR_z,FAR_x,FAR_z");
        assertThat(Qwatch.succeed("inspect", folder.resolve("out/seismograms.mseed"))
                        .out())
                .contains("SY.NEAR..HHX", "SY.FAR..HHZ", "1201");
        try (Browser browser = new Browser(folder)) {
            browser.open(folder.resolve("out/report.html").toUri().toString(), 1280);
            browser.awaitText("#receivers", "Spectrogram");
            assertThat(browser.points("#receivers .plot")).containsExactly(1201, 1201);
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    void aLongerConduitRingsLower() throws Exception {
        double[] spacingHz = new double[2];
        for (int i = 0; i < 2; i++) {
            List<String> sets = new ArrayList<>(SMALL);
            sets.addAll(List.of("bodies.0.z-m.1=" + (405 + 300 * i), "source.z-m=" + (390 + 300 * i), "duration-s=8"));
            Synthetics result = Experiments.run(new Mesh(EXAMPLE, WaveModel.read(EXAMPLE, sets)));
            double[] peaksHz = SyntheticCoda.Amplitudes.of(
                            result.motions().get(0).z(), result.rateHz(), 8)
                    .peaksHz();
            spacingHz[i] = Stats.median(IntStream.range(1, peaksHz.length)
                    .mapToDouble(k -> peaksHz[k] - peaksHz[k - 1])
                    .toArray());
        }
        assertThat(spacingHz[0] / spacingHz[1]).isCloseTo(2, withinPercentage(15));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            source.peak-hz=40 | undersamples the model: the shortest wave, of 10.0 m at 100 Hz, needs 5 cells; set it to 2 or less
            grid.spacing-m=18 | bodies.0 needs 2 cells across; set it to 15 or less
            grid.spacing-m=0.05 | set grid.spacing-m between
            grid.time-step-s=0.002 | unstable at this spacing
            rock.vs-m-s=2900 | rock.vs-m-s is 2900.0, which makes Poisson's ratio negative
            rock.vp-m-s=3 | give it in m/s
            rock.qs=10 | give a qp of at most 30
            bodies.0.z-m=[-700, -100] | bodies.0 lies outside the grid or in the air
            bodies.0.x-m=[620, 590] | bodies.0.x-m is not a range
            source.z-m=-450 | in the air
            receivers.1.x-m=9000 | receiver FAR has x-m 9000, outside the grid
            receivers.1.name=NEAR | two named NEAR
            topography=none.csv | none.csv
            rock.vp=3000 | did you mean 'rock.vp-m-s'
            """)
    void aBadModelIsRefusedBeforeItRuns(String set, String complaint) {
        Qwatch run = waves(List.of(set));
        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).contains(complaint).hasLineCount(1);
        assertThat(folder.resolve("out")).doesNotExist();
    }

    private static double number(String text, String pattern) {
        return Double.parseDouble(Pattern.compile(pattern)
                .matcher(text)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1));
    }
}
