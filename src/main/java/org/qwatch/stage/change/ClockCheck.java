package org.qwatch.stage.change;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.event.Event;
import org.qwatch.model.network.Network;
import org.qwatch.model.network.Station;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.change.ChangeState.Clock;

/**
 * Names a station whose clock has slipped. Such a station stops joining events, so each predicted arrival is set against
 * the nearest P pick, whether or not an event took it. A slip shows as the same offset again and again.
 */
final class ClockCheck {
    /** A pick further than this from its prediction belongs to something else. */
    private static final long REACH_US = 30 * Time.SECOND;

    /** The velocity model's errors move an arrival by less than the first; a slip's offsets agree within the second. */
    private static final double SLIP_S = 0.3;

    private static final double AGREE_S = 0.2;

    /** Of the latest offsets, this many must agree. */
    private static final int OFFSETS = 9;

    private static final int AGREEING = 7;

    /** Where P is too weak, the nearest pick is S, which lags by this share of P's travel time. */
    private static final double LEAST_S_LAG = 0.6;

    private static final double MOST_S_LAG = 0.95;

    private static final int PENDING = 16;
    private static final int MOST_STATIONS = 64;

    private final Map<String, Clock> clocks = new TreeMap<>();

    ClockCheck(List<Clock> state) {
        state.forEach(clock -> clocks.put(clock.station(), clock));
    }

    List<Clock> state() {
        return List.copyOf(clocks.values());
    }

    void expect(Event event, Volcano volcano, Network network) {
        Point source = volcano.frame().point(event.location());
        record Near(Station station, Point point) {}
        network.stations().stream()
                .map(station -> new Near(station, volcano.frame().point(station.location())))
                .sorted(Comparator.comparingDouble(near -> near.point().horizontalKm(source)))
                .limit(MOST_STATIONS)
                .forEach(near -> {
                    long travelUs = Time.micros(
                            volcano.velocity().timesTo(Phase.P, near.point()).applyAsDouble(source)
                                    + volcano.corrections()
                                            .delayS(near.station().id(), Phase.P));
                    Clock old = clock(near.station().id());
                    clocks.put(
                            old.station(),
                            new Clock(
                                    old.station(),
                                    old.picksUs(),
                                    append(old.dueUs(), event.originUs() + travelUs),
                                    append(old.travelsUs(), travelUs),
                                    old.offsetsS(),
                                    old.usualS()));
                });
    }

    /** Takes the picks that have settled up to a time, and matches the arrivals that can get no more. */
    void accept(List<Pick> picks, long throughUs, boolean inBaseline) {
        for (Pick pick : picks) {
            if (pick.phase() == Phase.P) {
                Clock old = match(clock(pick.channel().stationId()), pick.timeUs(), inBaseline);
                clocks.put(
                        old.station(),
                        new Clock(
                                old.station(),
                                append(old.picksUs(), pick.timeUs()),
                                old.dueUs(),
                                old.travelsUs(),
                                old.offsetsS(),
                                old.usualS()));
            }
        }
        clocks.replaceAll((station, clock) -> match(clock, throughUs, inBaseline));
    }

    private static Clock match(Clock clock, long throughUs, boolean inBaseline) {
        int done = 0;
        double[] offsets = clock.offsetsS();
        for (; done < clock.dueUs().length && clock.dueUs()[done] + REACH_US < throughUs; done++) {
            long offsetUs = REACH_US;
            for (long pickUs : clock.picksUs()) {
                offsetUs = Math.abs(pickUs - clock.dueUs()[done]) < Math.abs(offsetUs)
                        ? pickUs - clock.dueUs()[done]
                        : offsetUs;
            }
            double lag = offsetUs / (double) clock.travelsUs()[done];
            if (offsetUs != REACH_US && !(lag > LEAST_S_LAG && lag < MOST_S_LAG)) {
                offsets = Arrays.copyOfRange(offsets, Math.max(0, offsets.length + 1 - OFFSETS), offsets.length + 1);
                offsets[offsets.length - 1] = Time.seconds(offsetUs);
            }
        }
        return done == 0
                ? clock
                : new Clock(
                        clock.station(),
                        clock.picksUs(),
                        Arrays.copyOfRange(clock.dueUs(), done, clock.dueUs().length),
                        Arrays.copyOfRange(clock.travelsUs(), done, clock.dueUs().length),
                        offsets,
                        inBaseline && offsets.length > 0 ? Stats.median(offsets) : clock.usualS());
    }

    boolean hasSlipped(String station) {
        Clock clock = clock(station);
        double median = Stats.median(clock.offsetsS());
        return Math.abs(median - clock.usualS()) > SLIP_S
                && Math.abs(median) > SLIP_S
                && Arrays.stream(clock.offsetsS())
                                .filter(offset -> Math.abs(offset - median) < AGREE_S)
                                .count()
                        >= AGREEING;
    }

    private Clock clock(String station) {
        Clock known = clocks.get(station);
        return known != null ? known : new Clock(station, new long[0], new long[0], new long[0], new double[0], 0);
    }

    private static long[] append(long[] values, long value) {
        long[] more = Arrays.copyOfRange(values, Math.max(0, values.length + 1 - PENDING), values.length + 1);
        more[more.length - 1] = value;
        return more;
    }
}
