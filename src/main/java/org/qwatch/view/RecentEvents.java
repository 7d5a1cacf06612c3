package org.qwatch.view;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qwatch.model.event.Event;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.measurement.Outcome;
import org.qwatch.model.status.ViewState;
import org.qwatch.model.status.ViewState.EventBrief;
import org.qwatch.model.status.ZoneStatus;

/** Recent events in brief, and fewer of them whole, with their waveforms and spectra. */
final class RecentEvents {
    static final int MOST_BRIEFS = 2000;
    static final int MOST_PATHS = 2500;

    /** Named events stay beyond the usual bound, up to this. */
    private static final int MOST_PATHS_WITH_NAMED = 3 * MOST_PATHS;

    private static final int NEWEST_ALWAYS_KEPT = 10;

    private final Deque<EventBrief> briefs;
    private final Deque<Measurement> whole;
    private Set<String> named = Set.of();
    private int paths;

    RecentEvents(ViewState start) {
        briefs = new ArrayDeque<>(start.events());
        whole = new ArrayDeque<>(start.evidence());
        paths = whole.stream().mapToInt(RecentEvents::weight).sum();
    }

    void add(Measurement measurement) {
        Event event = measurement.event();
        briefs.add(new EventBrief(
                event.id(),
                event.originUs(),
                event.location(),
                event.quality(),
                measurement.kind(),
                measurement.source() == null ? Double.NaN : measurement.source().magnitude(),
                (int) measurement.paths().stream()
                        .filter(path -> path.outcome() == Outcome.ACCEPTED)
                        .count()));
        if (briefs.size() > MOST_BRIEFS) {
            briefs.remove();
        }
        whole.add(measurement);
        paths += weight(measurement);
        Iterator<Measurement> oldestFirst = whole.iterator();
        for (int spare = whole.size() - NEWEST_ALWAYS_KEPT; spare > 0 && paths > MOST_PATHS; spare--) {
            Measurement old = oldestFirst.next();
            if (paths > MOST_PATHS_WITH_NAMED || !named.contains(old.event().id())) {
                oldestFirst.remove();
                paths -= weight(old);
            }
        }
    }

    /** Holds on to the events that these zones' paths name, and lets go of those named before. */
    void keepFor(Stream<ZoneStatus> zones) {
        named = zones.flatMap(zone -> zone.paths().stream())
                .flatMap(path -> path.eventIds().stream())
                .collect(Collectors.toSet());
    }

    List<EventBrief> briefs() {
        return List.copyOf(briefs);
    }

    List<Measurement> whole() {
        return List.copyOf(whole);
    }

    private static int weight(Measurement measurement) {
        return 1 + measurement.paths().size();
    }
}
