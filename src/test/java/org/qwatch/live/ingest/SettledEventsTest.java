package org.qwatch.live.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.qwatch.model.earth.Location;
import org.qwatch.model.event.Event;
import org.qwatch.model.waveform.Time;

/** A catalogue that changes while it is settled minute by minute. Each step starts from the stored state. */
class SettledEventsTest {
    private final List<String> taken = new ArrayList<>();
    private final List<SettledEvents.Change> tooLate = new ArrayList<>();
    private SettledEvents events = new SettledEvents(Time.BEGINNING, List.of());

    private static Event event(String id, double seconds) {
        return new Event(id, Time.micros(seconds), new Location(0, 0, 1), 0, 0, 0, 0, Event.Quality.GOOD, List.of());
    }

    private void settle(int minute, Event... listed) {
        long throughUs = minute * Time.MINUTE;
        events.settle(List.of(listed), events.fromUs(throughUs), throughUs, (change, originUs) -> tooLate.add(change))
                .forEach(event -> taken.add(event.id() + " " + Time.seconds(event.originUs())));
        events = new SettledEvents(events.settledUs(), events.taken());
    }

    @Test
    void changesWithinTheDelayAreWhatCounts() {
        settle(1, event("revised", 100), event("deleted", 110));
        settle(2, event("revised", 101), event("late", 90));
        settle(3, event("revised", 101), event("late", 90));

        assertThat(taken).containsExactly("revised 101.0", "late 90.0");
        assertThat(tooLate).isEmpty();
    }

    @Test
    void anEventThatMovesAcrossTheSettledTimeOrChangesItsIdCountsOnce() {
        settle(1, event("forward", 59), event("back", 61), event("old id", 65));
        settle(2, event("forward", 75), event("back", 58), event("new id", 66));
        settle(3, event("forward", 75), event("back", 58), event("new id", 66));

        assertThat(taken).containsExactly("forward 59.0", "back 61.0", "old id 65.0");
        assertThat(tooLate).isEmpty();
    }

    @Test
    void aChangeAfterTheDelayIsReportedOnce() {
        settle(1, event("deleted", 10));
        settle(2, event("added", 30));
        settle(3, event("added", 30));

        assertThat(taken).containsExactly("deleted 10.0");
        assertThat(tooLate).containsExactly(SettledEvents.Change.ADDED, SettledEvents.Change.DELETED);
    }
}
