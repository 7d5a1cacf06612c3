package org.qwatch.stage.locate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qwatch.Bench;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.StationCorrections;
import org.qwatch.model.earth.Surface;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.stage.Pipeline;

/** Arrival times from straight rays, which the test works out itself. */
class LocatorTest {
    private static final Point INSIDE = new Point(1, -0.5, 3);
    private static final Hypocentre START = new Hypocentre(new Point(0, 0, 1), Bench.timeUs(9.5));

    private final Pipeline pipeline = Bench.pipeline();

    /** Takes the true slowness toward each station, as a multiple of the model's. */
    private List<Gather.Reading> readings(Point source, ToDoubleFunction<Point> slowness) {
        List<Gather.Reading> readings = new ArrayList<>();
        for (int i = 0; i < 8; i++) {
            ChannelId channel = Bench.id(i, "HHZ");
            Site site = Site.of(channel, 0, pipeline.network().get(), pipeline.volcano());
            double km = source.distanceKm(Bench.station(i)) * slowness.applyAsDouble(Bench.station(i));
            readings.add(new Gather.Reading(
                    site, new Pick(channel, Phase.P, Bench.timeUs(10 + km / Bench.VP), 0.02, 10, ""), 1));
            readings.add(new Gather.Reading(
                    site, new Pick(channel, Phase.S, Bench.timeUs(10 + km / Bench.VS), 0.04, 10, ""), 1));
        }
        return readings;
    }

    private Locator locator(List<Gather.Reading> readings, Hypocentre near) {
        return new Locator(pipeline.volcano().grid(), readings, near);
    }

    @Test
    void exactTimesGiveBackTheSource() {
        Hypocentre found = locator(readings(INSIDE, station -> 1), START).locateFromSeveralDepths(START);

        assertThat(found.point().distanceKm(INSIDE)).isLessThan(0.02);
        assertThat(found.originUs()).isCloseTo(Bench.timeUs(10), within(5000L));
    }

    @Test
    void correctionsUndoTheDelaysOfStations() {
        Volcano plain = pipeline.volcano();
        Map<StationCorrections.Key, Double> delaysS = new HashMap<>();
        List<Pick> late = new ArrayList<>();
        for (Gather.Reading reading : readings(INSIDE, station -> 1)) {
            Pick pick = reading.pick();
            double delayS = (pick.phase() == Phase.P ? 0.03 : 0.05)
                    * reading.site().point().eastKm();
            delaysS.put(new StationCorrections.Key(reading.site().station(), pick.phase()), delayS);
            late.add(
                    new Pick(pick.channel(), pick.phase(), pick.timeUs() + Time.micros(delayS), pick.errorS(), 10, ""));
        }
        ToDoubleFunction<Volcano> errorKm = volcano -> locator(
                        late.stream()
                                .map(pick -> new Gather.Reading(
                                        Site.of(
                                                pick.channel(),
                                                0,
                                                pipeline.network().get(),
                                                volcano),
                                        pick,
                                        1))
                                .toList(),
                        START)
                .locateFromSeveralDepths(START)
                .point()
                .distanceKm(INSIDE);

        assertThat(errorKm.applyAsDouble(plain)).isGreaterThan(0.1);
        assertThat(errorKm.applyAsDouble(new Volcano(
                        "",
                        plain.frame(),
                        plain.velocity(),
                        plain.grid(),
                        plain.zones(),
                        new StationCorrections(delaysS))))
                .isLessThan(0.02);
    }

    @Test
    void aSourceStaysUnderTheGround() {
        Grid grid = new Grid(10, 1, List.of(-3.0), 10, new Surface(10, 3, (east, north) -> -3500 - 200 * east));
        Point found = new Locator(grid, readings(INSIDE, station -> 1), START)
                .locateFromSeveralDepths(START)
                .point();

        assertThat(found.depthKm()).isCloseTo(3.5 + 0.2 * found.eastKm(), within(1e-3));
        assertThat(found.horizontalKm(INSIDE)).isLessThan(0.3);
    }

    @Test
    void oneStationThatIsASecondLateHardlyMovesIt() {
        List<Gather.Reading> readings = readings(INSIDE, station -> station.equals(Bench.station(2)) ? 1.6 : 1);

        assertThat(locator(readings, START)
                        .locateFromSeveralDepths(START)
                        .point()
                        .distanceKm(INSIDE))
                .isLessThan(0.1);
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 0.01", "15, 1.08, 0", "15, 0.92, 0", "15, 1, 0.01"})
    void theErrorsCoverWhatAWrongModelDoes(double eastKm, double slowness, double perKmNorth) {
        Point source = new Point(eastKm, 0, 4);
        List<Gather.Reading> readings = readings(source, station -> slowness + perKmNorth * station.northKm());
        Hypocentre found = locator(readings, START).locateFromSeveralDepths(START);
        Locator.Errors errors = locator(readings, found).errors(found);

        assertThat(found.point().horizontalKm(source)).isBetween(errors.horizontalKm() / 5, 2 * errors.horizontalKm());
        assertThat(found.point().depthKm()).isCloseTo(4, within(2 * errors.depthKm()));
    }
}
