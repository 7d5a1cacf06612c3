package org.qwatch.stage.change.family;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Location;
import org.qwatch.model.event.Event;
import org.qwatch.model.measurement.EventClass;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.measurement.PathMeasurement;
import org.qwatch.model.measurement.Snippet;
import org.qwatch.model.status.Indicator;
import org.qwatch.model.status.Repeating;
import org.qwatch.model.status.Repeating.Change;

/**
 * Groups earthquakes into families as they arrive, and measures each repeat against its family's stacks. An event joins
 * the family that it is most like, or else waits as a family of one. Their number is bounded, so the least worth keeping
 * ends when room is needed.
 */
public final class Families {
    private static final int MOST = 64;
    private static final int PORTRAITS = 8;

    /** The mean correlation across stations at which an event joins. */
    private static final double JOINS = 0.7;

    /** Well-located events further apart than this are not compared. */
    private static final double REACH_KM = 2.5;

    /** With this many repeats waiting, it is time for a snapshot to carry them. */
    private static final int MOST_WAITING = 2000;

    /**
     * The direct P wave of a repeat at one station, for the change model.
     *
     * @param stack numbers the stack, whose first event {@code changeS} is from. That is NaN if it could not be measured
     * @param wander the share of the wave that has ceased to match as the family drifted; it never falls
     */
    public record Direct(int stack, double changeS, double sigmaS, double wander) {}

    /** A repeat: its family's number and place, which is surer than its own, and its direct waves by station. */
    public record Match(int family, Location place, Map<String, Direct> direct) {}

    /** An event's snippet, ready to be compared. */
    record Arrival(Snippet snippet, String station, String sensor, double[] waveform, Correlogram correlogram) {
        static Arrival of(Snippet snippet) {
            double[] waveform = new double[snippet.samples().length];
            for (int i = 0; i < waveform.length; i++) {
                waveform[i] = snippet.samples()[i];
            }
            return new Arrival(
                    snippet,
                    snippet.channel().stationId(),
                    PathMeasurement.response(snippet.instrument()),
                    waveform,
                    new Correlogram(waveform));
        }
    }

    private final LocalFrame frame;
    private final long windowUs;
    private final List<Family> families;
    private final List<Repeating.Family> ended;
    private final List<Repeating.Repeat> repeats;
    private long events;
    private int stacks;

    public Families(LocalFrame frame, long windowUs, FamiliesState state) {
        this.frame = frame;
        this.windowUs = windowUs;
        families = new ArrayList<>(state.families().stream().map(Family::new).toList());
        ended = new ArrayList<>(state.ended());
        repeats = new ArrayList<>(state.repeats());
        events = state.events();
        stacks = state.stacks();
    }

    public FamiliesState state() {
        return new FamiliesState(
                events,
                stacks,
                families.stream().map(Family::state).toList(),
                List.copyOf(ended),
                List.copyOf(repeats));
    }

    /** Takes the next event, and returns what it shows if it repeats an earlier one. */
    public @Nullable Match accept(Measurement measurement, boolean inBaseline) {
        if (measurement.snippets().size() < 2) {
            return null;
        }
        Event event = measurement.event();
        List<Arrival> arrivals =
                measurement.snippets().stream().map(Arrival::of).toList();
        Family known = mostLike(event, arrivals);
        Family family = known != null ? known : begin(measurement);
        Map<String, Direct> direct = known == null ? Map.of() : measure(known, event, arrivals, inBaseline);
        family.join(event, ++events, arrivals, frame, () -> stacks++);
        return known == null ? null : new Match(known.number(), known.summary().location(), direct);
    }

    private @Nullable Family mostLike(Event event, List<Arrival> arrivals) {
        Family best = null;
        double most = JOINS;
        for (Family family : families) {
            boolean apart = event.quality() == Event.Quality.GOOD
                    && family.isLocated()
                    && frame.point(event.location())
                                    .distanceKm(frame.point(family.summary().location()))
                            > REACH_KM;
            double likeness = apart ? 0 : family.likeness(arrivals);
            best = likeness > most ? family : best;
            most = Math.max(most, likeness);
        }
        return best;
    }

    private Family begin(Measurement first) {
        if (families.size() == MOST) {
            Family least = Collections.min(families, Comparator.comparingDouble(family -> family.worth(events)));
            families.remove(least);
            if (least.summary().events() > 1) {
                ended.add(least.summary());
            }
        }
        Family family = new Family(
                first.event(), first.kind() == EventClass.LOW_FREQUENCY || first.kind() == EventClass.HYBRID);
        families.add(family);
        return family;
    }

    private Map<String, Direct> measure(Family family, Event event, List<Arrival> arrivals, boolean inBaseline) {
        List<Comparison> all = arrivals.stream()
                .flatMap(arrival -> Stream.ofNullable(family.stack(arrival)).map(stack -> stack.compare(arrival)))
                .filter(Objects::nonNull)
                .toList();
        List<Change> directS = Comparison.changesS(all, Comparison::direct);
        List<Change> longS = Comparison.changesS(all, Comparison::whole);
        Map<String, Direct> direct = new HashMap<>();
        arrivals.stream()
                .flatMap(arrival -> Stream.ofNullable(family.stack(arrival)))
                .filter(Stack::isTight)
                .forEach(stack ->
                        direct.put(stack.station, new Direct(stack.id, Double.NaN, Double.NaN, stack.wander())));
        for (int i = 0; i < all.size(); i++) {
            Comparison each = all.get(i);
            Stack stack = each.stack();
            Change velocity = each.stretching().dvOverV();
            Change own = directS.get(i);
            repeats.add(new Repeating.Repeat(
                    event.id(),
                    event.originUs(),
                    family.summary().id(),
                    stack.station,
                    each.correlation(),
                    own,
                    longS.get(i),
                    velocity));
            family.show(stack, event.originUs(), each.stretching().aligned(), longS.get(i), velocity);
            stack.note(Comparison.againstOthers(longS, i), velocity, event.originUs(), inBaseline, windowUs / 2);
            if (own.isKnown() && stack.isTight()) {
                direct.put(stack.station, new Direct(stack.id, own.value(), own.sigma(), stack.wander()));
            }
        }
        return direct;
    }

    public boolean isFull() {
        return repeats.size() >= MOST_WAITING;
    }

    /** Returns the families, and all that has happened since they were last {@link #published}. */
    public Repeating report() {
        List<Family> living = families.stream()
                .filter(family -> family.summary().events() > 1)
                .toList();
        return new Repeating(
                living.stream().map(Family::summary).toList(),
                List.copyOf(ended),
                List.copyOf(repeats),
                living.stream()
                        .sorted(Comparator.comparingDouble(
                                family -> -family.summary().events() / Math.sqrt(1 / family.worth(events))))
                        .limit(PORTRAITS)
                        .map(Family::portrait)
                        .toList());
    }

    public void published() {
        ended.clear();
        repeats.clear();
    }

    /** Returns each station's change in long-window t* and in velocity. */
    public List<Indicator> indicators(long timeUs) {
        return StationOpinions.of(
                families.stream()
                        .filter(family -> family.summary().events() > 1)
                        .flatMap(family -> family.state().stacks().stream())
                        .toList(),
                timeUs - windowUs);
    }
}
