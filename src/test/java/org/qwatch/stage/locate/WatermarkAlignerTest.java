package org.qwatch.stage.locate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.qwatch.model.onset.Progress;
import org.qwatch.model.waveform.Watermark;

class WatermarkAlignerTest {
    @Test
    void aDetectorThatMissedWatermarksFallsBackIntoStep() {
        WatermarkAligner aligner = new WatermarkAligner(2, List.of());
        for (long timeUs = 1; timeUs <= 3; timeUs++) {
            aligner.add(0, new Progress(new Watermark(0, timeUs, false)));
        }
        aligner.add(1, new Progress(new Watermark(0, 3, false)));

        assertThat(Stream.generate(aligner::next)
                        .takeWhile(Objects::nonNull)
                        .map(round -> round.watermark().throughUs()))
                .containsExactly(1L, 2L, 3L);
    }
}
