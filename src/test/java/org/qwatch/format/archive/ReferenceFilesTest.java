package org.qwatch.format.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.qwatch.SharedData;
import org.qwatch.format.text.InputException;
import org.qwatch.model.waveform.Time;

class ReferenceFilesTest {
    @Test
    void everyExpectedRowMatches() throws IOException {
        Path formats = SharedData.path("formats");
        List<String> rows = Files.readAllLines(formats.resolve("expected-waveforms.csv"));
        assertThat(rows).hasSizeGreaterThan(60);
        for (String row : rows.subList(1, rows.size())) {
            String[] cell = row.split(",", -1);
            List<String> warnings = new ArrayList<>();
            assertThat(WaveformSummary.of(formats.resolve(cell[0]), warnings::add))
                    .as(row)
                    .filteredOn(summary -> summary.channel().toString().equals(cell[1]))
                    .singleElement()
                    .satisfies(summary -> {
                        assertThat(Time.iso(summary.firstSampleUs())).isEqualTo(cell[2]);
                        assertThat(summary.rateHz()).isEqualTo(Double.parseDouble(cell[3]));
                        assertThat(summary.samples()).isEqualTo(Long.parseLong(cell[4]));
                        assertThat(summary.sum()).isCloseTo(Double.parseDouble(cell[5]), within(1e-5));
                    });
            assertThat(warnings).as(row).isEmpty();
        }
    }

    @Test
    void everyOtherFileIsReadOrHoldsNoSamples() throws IOException {
        try (Stream<Path> files = Files.walk(SharedData.path("formats"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                boolean waveforms = file.getParent().getFileName().toString().startsWith("mseed");
                assertThat(WaveformSummary.isWaveformFile(file)).as("%s", file).isEqualTo(waveforms);
                if (waveforms) {
                    try {
                        assertThat(WaveformSummary.of(file, warning -> {})).isNotEmpty();
                    } catch (InputException e) {
                        assertThat(e.getMessage()).contains("holds no samples");
                    }
                }
            }
        }
    }
}
