package org.qwatch.study.velocity;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.qwatch.format.text.InputException;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.StationCorrections;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.event.Event;
import org.qwatch.model.network.Network;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Stats;

/** A catalogue's picks as the inversion takes them, and those that it cannot take. */
public final class Arrivals {
    /** A hypocentre has four unknowns, so fewer picks say nothing of the model and cannot be checked. */
    static final int LEAST_PICKS = 5;

    private static final int LEAST_EVENTS = 10;

    /** The share of picks held out, from events that keep at least {@link #LEAST_KEPT}. */
    private static final double HELD_OUT = 0.1;

    private static final int LEAST_KEPT = 6;

    /** Why a pick is not used. */
    enum Fault {
        UNKNOWN_STATION,
        DUPLICATE,
        TOO_FEW_PICKS,
        OUTSIDE_GRID,
        OUTLIER
    }

    /** A pick that is not used. Its residual is NaN unless its event was located. */
    record Rejected(Pick pick, double residualS, Fault fault) {}

    /**
     * A usable pick.
     *
     * @param term numbers its station and phase
     * @param seconds after the catalogue's origin time
     * @param spread its stated error over the usual one of its phase
     */
    record Arrival(Pick pick, int term, Point receiver, double seconds, double spread, boolean heldOut) {
        Phase phase() {
            return pick.phase();
        }
    }

    /** An event with enough picks, at the place that the catalogue gives. */
    record Earthquake(Event event, Point listed, List<Arrival> arrivals) {}

    private final List<Event> events;
    private final List<Earthquake> earthquakes = new ArrayList<>();
    private final List<Rejected> rejected = new ArrayList<>();
    private final List<StationCorrections.Key> terms = new ArrayList<>();

    /** Sorts the picks, or throws an {@link InputException} that names the catalogue if too few remain. */
    public Arrivals(String catalogue, List<Event> events, Network network, Volcano volcano, long seed) {
        this.events = events;
        SplittableRandom random = new SplittableRandom(seed);
        ToDoubleFunction<Phase> usualS = phase -> Stats.median(events.stream()
                .flatMap(event -> event.picks().stream())
                .filter(pick -> pick.phase() == phase)
                .mapToDouble(Pick::errorS)
                .toArray());
        double usualPS = usualS.applyAsDouble(Phase.P);
        double usualSS = usualS.applyAsDouble(Phase.S);
        for (Event event : events) {
            List<Pick> picks = usable(event, network);
            Point listed = volcano.frame().point(event.location());
            if (picks.size() < LEAST_PICKS || !reaches(volcano.grid(), listed)) {
                Fault fault = picks.size() < LEAST_PICKS ? Fault.TOO_FEW_PICKS : Fault.OUTSIDE_GRID;
                picks.forEach(pick -> rejected.add(new Rejected(pick, Double.NaN, fault)));
                continue;
            }
            List<Arrival> arrivals = new ArrayList<>();
            int spare = picks.size() - LEAST_KEPT;
            for (Pick pick : picks) {
                boolean heldOut = random.nextDouble() < HELD_OUT && spare > 0;
                spare -= heldOut ? 1 : 0;
                arrivals.add(new Arrival(
                        pick,
                        term(pick),
                        volcano.frame().point(requireNonNull(network.location(pick.channel(), pick.timeUs()))),
                        Time.seconds(pick.timeUs() - event.originUs()),
                        // A picker's confidence must not let a few picks carry the model.
                        Stats.clamp(pick.errorS() / (pick.phase() == Phase.P ? usualPS : usualSS), 0.7, 4),
                        heldOut));
            }
            earthquakes.add(new Earthquake(event, listed, List.copyOf(arrivals)));
        }
        if (earthquakes.size() < LEAST_EVENTS) {
            throw new InputException(catalogue + ": " + earthquakes.size() + " of its " + events.size()
                    + " events lie in or near the grid and have " + LEAST_PICKS + " picks at known stations, and "
                    + LEAST_EVENTS + " are needed; give a catalogue with more picks, or widen the grid");
        }
    }

    /** Whether travel times are solved as far as a place. */
    static boolean reaches(Grid grid, Point place) {
        return Math.max(Math.abs(place.eastKm()), Math.abs(place.northKm())) < TrialModel.REACH * grid.halfWidthKm()
                && place.depthKm() - grid.topKm() < TrialModel.REACH * (grid.bottomKm() - grid.topKm());
    }

    List<Event> events() {
        return events;
    }

    List<Earthquake> earthquakes() {
        return earthquakes;
    }

    List<Rejected> rejected() {
        return rejected;
    }

    List<StationCorrections.Key> terms() {
        return terms;
    }

    /** Returns the first pick of each phase at each known station, under the station's own name. */
    private List<Pick> usable(Event event, Network network) {
        Map<StationCorrections.Key, Pick> first = new LinkedHashMap<>();
        for (Pick given : event.picks().stream().sorted(Pick.IN_TIME).toList()) {
            Pick pick = new Pick(
                    network.names().ofPick(given.channel()),
                    given.phase(),
                    given.timeUs(),
                    given.errorS(),
                    given.snr(),
                    event.id());
            if (network.location(pick.channel(), pick.timeUs()) == null) {
                rejected.add(new Rejected(pick, Double.NaN, Fault.UNKNOWN_STATION));
            } else if (first.putIfAbsent(key(pick), pick) != null) {
                rejected.add(new Rejected(pick, Double.NaN, Fault.DUPLICATE));
            }
        }
        return List.copyOf(first.values());
    }

    private int term(Pick pick) {
        if (!terms.contains(key(pick))) {
            terms.add(key(pick));
        }
        return terms.indexOf(key(pick));
    }

    private static StationCorrections.Key key(Pick pick) {
        return new StationCorrections.Key(pick.channel().stationId(), pick.phase());
    }
}
