package org.qwatch.stage.change;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.qwatch.Bench;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.StationCorrections;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.event.Event;
import org.qwatch.model.onset.Pick;
import org.qwatch.stage.Pipeline;

class ClockCheckTest {
    private static final Point SOURCE = new Point(0, 0, 5);
    private static final String STATION = "XX.S0";

    /** Whether a station is named after ten earthquakes whose P it picks late, all of them after the baseline. */
    private static boolean isNamed(double lateS, double correctionS) {
        Pipeline pipeline = Bench.pipeline();
        Volcano plain = pipeline.volcano();
        Volcano volcano = new Volcano(
                plain.name(),
                plain.frame(),
                plain.velocity(),
                plain.grid(),
                plain.zones(),
                new StationCorrections(Map.of(new StationCorrections.Key(STATION, Phase.P), correctionS)));
        ClockCheck clocks = new ClockCheck(List.of());
        for (int originS = 0; originS < 1000; originS += 100) {
            clocks.expect(
                    new Event(
                            "",
                            Bench.timeUs(originS),
                            Bench.FRAME.location(SOURCE),
                            0,
                            0,
                            0,
                            0,
                            Event.Quality.GOOD,
                            List.of()),
                    volcano,
                    pipeline.network().get());
            long pickUs = Bench.timeUs(originS + SOURCE.distanceKm(Bench.station(0)) / Bench.VP + lateS);
            clocks.accept(
                    List.of(new Pick(Bench.id(0, "HHZ"), Phase.P, pickUs, 0.02, 10, "")),
                    Bench.timeUs(originS + 60),
                    false);
        }
        return clocks.hasSlipped(STATION);
    }

    @Test
    void theSameOffsetAgainAndAgainIsASlip() {
        assertThat(isNamed(0.5, 0)).isTrue();
        assertThat(isNamed(-2, 0)).isTrue();
        assertThat(isNamed(0.1, 0)).isFalse();
    }

    @Test
    void aStationsCorrectionIsNoSlip() {
        assertThat(isNamed(0.5, 0.5)).isFalse();
    }
}
