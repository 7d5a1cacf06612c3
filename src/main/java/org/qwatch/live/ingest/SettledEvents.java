package org.qwatch.live.ingest;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.qwatch.model.event.Event;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.store.Position;

/**
 * Takes each event of a changing catalogue once, as it stands when its time is <i>settled</i>. It reads no clock and does no
 * I/O.
 *
 * <p>An event is known by its id, so a revision that moves it across the settled time does not count it twice. Events are taken
 * a margin ahead of that time, so that one which is moved back is not missed either.
 */
final class SettledEvents {
    /** What happened to an event too late to matter. */
    enum Change {
        ADDED,
        DELETED
    }

    static final long MARGIN_US = 10 * Time.SECOND;

    /** How far behind the settled time the catalogue is watched for changes. */
    private static final long WATCHED_US = Time.HOUR;
    /** An event under a new id this near one that has gone is that event. */
    private static final long SAME_US = 2 * Time.SECOND;

    private final Map<String, Position.TakenEvent> taken = new LinkedHashMap<>();
    private long settledUs;

    SettledEvents(long settledUs, List<Position.TakenEvent> taken) {
        this.settledUs = settledUs;
        taken.forEach(event -> this.taken.put(event.id(), event));
    }

    long settledUs() {
        return settledUs;
    }

    List<Position.TakenEvent> taken() {
        return List.copyOf(taken.values());
    }

    /** Returns from when the catalogue must be listed for data of a time. Other stations' data may be older. */
    long fromUs(long dataUs) {
        return settledUs == Time.BEGINNING
                ? dataUs - Time.DAY
                : Math.max(settledUs - WATCHED_US, dataUs - Watermark.STRAY_US);
    }

    /** Settles through a time, given the catalogue up to a margin beyond it, and returns the events that are new. */
    List<Event> settle(List<Event> listed, long fromUs, long throughUs, BiConsumer<Change, Long> tooLate) {
        Set<String> ids = listed.stream().map(SettledEvents::key).collect(Collectors.toSet());
        List<Position.TakenEvent> gone = taken.values().stream()
                .filter(known -> known.originUs() > fromUs + MARGIN_US && !ids.contains(known.id()))
                .collect(Collectors.toCollection(ArrayList::new));
        List<Event> fresh = new ArrayList<>();
        for (Event event : listed) {
            if (event.originUs() < fromUs
                    || event.originUs() >= throughUs + MARGIN_US
                    || taken.containsKey(key(event))) {
                continue;
            }
            Optional<Position.TakenEvent> former = gone.stream()
                    .filter(known -> Math.abs(known.originUs() - event.originUs()) <= SAME_US)
                    .findFirst();
            if (former.isPresent()) {
                gone.remove(former.get());
                taken.remove(former.get().id());
            } else if (event.originUs() < settledUs) {
                tooLate.accept(Change.ADDED, event.originUs());
            } else {
                fresh.add(event);
            }
            taken.put(key(event), new Position.TakenEvent(key(event), event.originUs(), false));
        }
        for (Position.TakenEvent known : gone) {
            if (!known.deleted() && known.originUs() < settledUs - MARGIN_US) {
                tooLate.accept(Change.DELETED, known.originUs());
                taken.put(known.id(), new Position.TakenEvent(known.id(), known.originUs(), true));
            }
        }
        settledUs = throughUs;
        taken.values().removeIf(known -> known.originUs() < settledUs - 2 * WATCHED_US);
        return fresh;
    }

    private static String key(Event event) {
        return event.id().isEmpty() ? Event.idAt(event.originUs()) : event.id();
    }
}
