package org.qwatch.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.simulate.Plan;
import org.qwatch.simulate.Scenario;
import org.qwatch.stage.change.Monitor;
import org.qwatch.store.Codec;
import org.qwatch.validation.Measurements;
import org.qwatch.validation.Verdicts;

/** Prints what an event costs the change stage, steps included, and the size of its state, over ten years at 30 stations. */
class ChangeBenchmark {
    private static final int YEARS = Integer.getInteger("years", 10);

    @Test
    void tenYears(@TempDir Path directory) throws IOException {
        Plan plan = Verdicts.plan(Scenario.QUIET, 1, 360, 0);
        List<MeasuredEvent> year = Measurements.atMoreStations(plan, 3);
        Monitor monitor = Verdicts.pipeline(plan, directory).monitor(null);
        long sequence = 0;
        for (int month = 0; month < 12 * YEARS; month++) {
            long startNs = System.nanoTime();
            long before = sequence;
            for (MeasuredEvent event : year) {
                long timeUs = event.progress().throughUs();
                if ((timeUs - Plan.START_US) / (30 * Time.DAY) == month % 12) {
                    Watermark progress = new Watermark(Plan.START_US, timeUs + month / 12 * (360 * Time.DAY), false);
                    monitor.accept(new MeasuredEvent(sequence++, progress, List.of(), List.of(), event.measurement()));
                }
            }
            if (month == 2 || month % 12 == 11) {
                System.out.printf(
                        "month %d: %.1f ms an event, state %.2f MB%n",
                        month + 1,
                        (System.nanoTime() - startNs) / 1e6 / (sequence - before),
                        Codec.CHANGE_STATE.encode(monitor.state()).length / 1e6);
            }
        }
    }
}
