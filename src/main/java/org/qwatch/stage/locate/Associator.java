package org.qwatch.stage.locate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.event.Event;
import org.qwatch.model.event.LocatedEvent;
import org.qwatch.model.event.Observation;
import org.qwatch.model.network.Network;
import org.qwatch.model.onset.Detection;
import org.qwatch.model.onset.Level;
import org.qwatch.model.onset.Onset;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.onset.Progress;
import org.qwatch.model.status.Failure;
import org.qwatch.model.waveform.Cut;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.detect.DetectSettings;
import org.qwatch.stage.detect.Detector;

/**
 * Turns the detectors' onsets into located events.
 *
 * <p>The <em>span</em> is the longest time from an event's first arrival to its last. The <em>cursor</em> is the time up
 * to which first arrivals have been searched; it stays a span behind the onsets known to be complete, so a search never
 * depends on how often watermarks come. An event is then held for another span, until every event whose waves may cross
 * its windows is known too.
 */
public final class Associator {
    /** With nothing else to say, progress is reported this often in data time. */
    private static final long REPORT_US = Time.MINUTE;

    private static final Comparator<Level> LEVEL_ORDER =
            Comparator.comparingLong(Level::endUs).thenComparing(Level::channel);

    /** What the associator works with. A catalogue, if given, replaces the search. */
    public record Rules(
            Volcano volcano,
            Supplier<Network> network,
            DetectSettings detect,
            LocateSettings settings,
            @Nullable Catalogue catalogue) {}

    /** An event, sent or held, whose waves may still meet another's. */
    public record Neighbour(long firstUs, Event event) {}

    /** The state of an associator. */
    public record State(
            long sequence,
            long cursorUs,
            long reportedUs,
            List<WatermarkAligner.Lane> aligner,
            List<Candidate.State> pool,
            List<EventSource.Found> held,
            List<Neighbour> recent,
            List<Pick> picks,
            List<Level> levels) {
        /** Replaces each cut in turn: those of the aligner, then of the pool, then of the held events. */
        public State withCuts(UnaryOperator<Cut> replace) {
            return new State(
                    sequence,
                    cursorUs,
                    reportedUs,
                    aligner.stream().map(lane -> lane.withCuts(replace)).toList(),
                    pool.stream()
                            .map(each -> new Candidate.State(
                                    each.onset().with(replace.apply(each.onset().cut())), each.use()))
                            .toList(),
                    held.stream()
                            .map(found -> new EventSource.Found(
                                    found.firstUs(), found.observation().withCuts(replace)))
                            .toList(),
                    recent,
                    picks,
                    levels);
        }
    }

    private final Rules rules;
    private final long spanUs;
    private final EventSource source;
    private final CoincidenceSearch coincidences;
    private final WatermarkAligner aligner;
    private final OnsetPool pool = new OnsetPool();
    private final List<EventSource.Found> held = new ArrayList<>();
    private final Deque<Neighbour> recent = new ArrayDeque<>();
    private final PriorityQueue<Pick> picks = new PriorityQueue<>(Pick.IN_TIME.thenComparing(Pick::eventId));
    private final PriorityQueue<Level> levels = new PriorityQueue<>(LEVEL_ORDER);
    private final Failure.Pending failures = new Failure.Pending();
    private long sequence;
    private long cursorUs = Time.BEGINNING;
    private long reportedUs = Time.BEGINNING;

    /** Takes the number of detectors that share the stations. */
    public Associator(Rules rules, int parts, @Nullable State state) {
        this.rules = rules;
        Catalogue catalogue = rules.catalogue();
        spanUs = catalogue == null ? spanUs(rules.volcano()) : Catalogue.LONGEST_TRAVEL_US;
        source = catalogue == null ? new EventSearch(rules.volcano(), rules.settings(), spanUs, failures) : catalogue;
        coincidences = new CoincidenceSearch(rules, spanUs);
        aligner = new WatermarkAligner(parts, state == null ? List.of() : state.aligner());
        if (state != null) {
            sequence = state.sequence();
            cursorUs = state.cursorUs();
            reportedUs = state.reportedUs();
            state.pool().forEach(this::pool);
            held.addAll(state.held());
            recent.addAll(state.recent());
            picks.addAll(state.picks());
            levels.addAll(state.levels());
        }
    }

    /** The time that S takes from the grid's bottom centre to a top corner, with a half to spare. */
    private static long spanUs(Volcano volcano) {
        Grid grid = volcano.grid();
        Point corner = new Point(grid.halfWidthKm(), grid.halfWidthKm(), grid.topKm());
        double seconds = volcano.velocity()
                .ray(Phase.S, new Point(0, 0, grid.bottomKm()), corner)
                .seconds();
        return Time.micros(Stats.clamp(1.5 * seconds, 6, 30));
    }

    /** Takes what one detector sent next. */
    public List<LocatedEvent> accept(int part, Detection detection) {
        aligner.add(part, detection);
        WatermarkAligner.Round round = detection instanceof Progress ? aligner.next() : null;
        if (round == null) {
            return List.of();
        }
        for (Detection sent : round.detections()) {
            if (sent instanceof Onset onset) {
                pool(new Candidate.State(onset, Candidate.Use.FREE));
            } else if (sent instanceof Level level) {
                levels.add(level);
            }
        }
        Watermark watermark = round.watermark();
        long searchUs = watermark.idle()
                ? watermark.throughUs()
                : watermark.throughUs() - Detector.lagUs(rules.detect()) - spanUs - OnsetPool.REPEAT_US;
        long nextSequence = sequence;
        try {
            return advance(watermark, searchUs);
        } catch (RuntimeException e) {
            failures.add("the onsets and events not yet sent at " + Time.iso(searchUs), e);
            sequence = nextSequence;
            cursorUs = Math.max(cursorUs, searchUs);
            pool.between(Time.BEGINNING, cursorUs).clear();
            held.clear();
            recent.clear();
            picks.clear();
            return List.of(
                    locatedEvent(new Watermark(watermark.startUs(), settledUs(watermark), watermark.idle()), null));
        }
    }

    /** Returns what has been set aside since the last call. */
    public List<Failure> takeFailures() {
        return failures.take();
    }

    /** Whether a detector has yet to finish the next round. What it sends beyond that is only held. */
    public boolean awaits(int part) {
        return aligner.awaits(part);
    }

    public State state() {
        return new State(
                sequence,
                cursorUs,
                reportedUs,
                aligner.state(),
                pool.state(),
                List.copyOf(held),
                List.copyOf(recent),
                picks.stream().sorted(picks.comparator()).toList(),
                levels.stream().sorted(LEVEL_ORDER).toList());
    }

    private void pool(Candidate.State state) {
        Pick pick = state.onset().pick();
        try {
            pool.add(new Candidate(
                    state,
                    Site.of(pick.channel(), pick.timeUs(), rules.network().get(), rules.volcano())));
        } catch (RuntimeException e) {
            failures.add("the onset on " + pick.channel() + " at " + Time.iso(pick.timeUs()), e);
        }
    }

    private long settledUs(Watermark watermark) {
        return watermark.idle() ? cursorUs : cursorUs - spanUs;
    }

    private List<LocatedEvent> advance(Watermark watermark, long searchUs) {
        source.find(pool, cursorUs, searchUs, explained()).forEach(this::hold);
        cursorUs = Math.max(cursorUs, searchUs);
        long settledUs = settledUs(watermark);
        findCoincidences(settledUs);
        picks.addAll(pool.retire(watermark.idle() ? Time.END : settledUs));
        List<LocatedEvent> locatedEvents = new ArrayList<>();
        while (!held.isEmpty() && held.get(0).firstUs() < settledUs) {
            EventSource.Found found = held.remove(0);
            locatedEvents.add(
                    locatedEvent(new Watermark(watermark.startUs(), found.firstUs(), false), withIntruders(found)));
        }
        if (watermark.idle() || settledUs >= reportedUs + REPORT_US) {
            locatedEvents.add(locatedEvent(new Watermark(watermark.startUs(), settledUs, watermark.idle()), null));
        }
        recent.removeIf(neighbour -> neighbour.firstUs() < settledUs - 2 * spanUs);
        return locatedEvents;
    }

    private LocatedEvent locatedEvent(Watermark progress, @Nullable Observation observation) {
        reportedUs = Math.max(reportedUs, progress.throughUs());
        long throughUs = progress.idle() ? Time.END : progress.throughUs();
        List<Pick> settled = new ArrayList<>();
        List<Pick> explained = explained();
        while (!picks.isEmpty() && picks.element().timeUs() < throughUs) {
            Pick pick = picks.remove();
            if (pick.eventId().isEmpty()) {
                picks.removeIf(
                        later -> later.eventId().isEmpty() && later.phase() == pick.phase() && isSame(pick, later));
            }
            if (!pick.eventId().isEmpty() || explained.stream().noneMatch(own -> isSame(pick, own))) {
                settled.add(pick);
            }
        }
        List<Level> ended = new ArrayList<>();
        while (!levels.isEmpty() && levels.element().endUs() <= throughUs) {
            ended.add(levels.remove());
        }
        return new LocatedEvent(sequence++, progress, settled, ended, observation);
    }

    /** Two onsets, or the onset of one and the S wave of another, may be one arrival. It is listed once. */
    private static boolean isSame(Pick first, Pick second) {
        return Math.abs(first.timeUs() - second.timeUs()) < Gather.SAME_US
                && first.channel().stationId().equals(second.channel().stationId());
    }

    private List<Pick> explained() {
        return recent.stream()
                .flatMap(neighbour -> neighbour.event().picks().stream())
                .toList();
    }

    private void hold(EventSource.Found found) {
        held.add(found);
        held.sort(Comparator.comparingLong(EventSource.Found::firstUs));
        recent.add(new Neighbour(found.firstUs(), found.observation().event()));
        picks.addAll(found.observation().event().picks());
    }

    /** Tries the onsets that are about to retire. Every located event that could explain them is known by then. */
    private void findCoincidences(long beforeUs) {
        for (Candidate seed : pool.between(Time.BEGINNING, beforeUs)) {
            boolean alone = seed.onset.kind() == Onset.Kind.SWELL
                    && recent.stream()
                            .noneMatch(other -> other.firstUs() > seed.timeUs() - 2 * spanUs
                                    && other.firstUs() < seed.timeUs() + spanUs);
            Observation observation = alone ? coincidences.startedBy(seed, pool) : null;
            if (observation != null) {
                hold(new EventSource.Found(seed.timeUs(), observation));
            }
        }
    }

    /** Adds the arrivals of neighbouring events to each recording. */
    private Observation withIntruders(EventSource.Found found) {
        Observation observation = found.observation();
        for (Neighbour other : recent) {
            if (Math.abs(other.firstUs() - found.firstUs()) < spanUs
                    && !other.event().id().equals(observation.event().id())) {
                observation = Recordings.withIntruder(observation, other.event(), rules.volcano());
            }
        }
        return observation;
    }
}
