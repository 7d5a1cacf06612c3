package org.qwatch.monitor;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One method's baselines, and its sliding window of contrasts with their running sums. */
final class Track {
    record State(Baselines.State baselines, List<Contrast> window, Expectation expected) {}

    private final MonitorSettings settings;
    private final int zones;
    private final Baselines baselines;
    private final Deque<Contrast> window = new ArrayDeque<>();
    private final Map<Integer, CellSums> sums = new TreeMap<>();
    private Expectation expected;

    Track(MonitorSettings settings, int zones, double[] perTstar, @Nullable State state) {
        this.settings = settings;
        this.zones = zones;
        baselines = new Baselines(settings, perTstar, state == null ? Baselines.State.EMPTY : state.baselines());
        expected = state == null ? Expectation.none(zones) : state.expected();
        if (state != null) {
            state.window().forEach(this::add);
        }
    }

    State state() {
        return new State(baselines.state(), List.copyOf(window), expected);
    }

    void accept(Sample sample, boolean inPeriod) {
        for (Sample.Reading reading : sample.readings()) {
            String station = reading.channel().stationId();
            if (expected.odd().contains(station) && baselines.isNewInstrument(sample.cell(), reading)) {
                pardon(station);
            }
        }
        if (sample.readings().size() >= 2) {
            add(baselines.accept(sample, inPeriod, expected));
        }
    }

    /** New metadata explain an odd station: its record is dropped so that it can start its new baseline at once. */
    private void pardon(String station) {
        List<Contrast> kept =
                window.stream().map(contrast -> contrast.without(station)).toList();
        window.clear();
        sums.clear();
        kept.forEach(this::add);
        expected = new Expectation(
                expected.changes(),
                expected.sigmas(),
                expected.odd().stream().filter(odd -> !odd.equals(station)).toList());
    }

    private void add(Contrast contrast) {
        if (contrast.legs().size() >= 2) {
            window.add(contrast);
            sums.computeIfAbsent(contrast.cell(), CellSums::new).add(contrast, 1);
        }
    }

    /** Retires the events before a time, and estimates the zones from the rest. */
    Assessment step(long windowStartUs) {
        while (!window.isEmpty() && window.element().timeUs() < windowStartUs) {
            Contrast old = window.remove();
            CellSums cell = requireNonNull(sums.get(old.cell()));
            cell.add(old, -1);
            if (cell.isEmpty()) {
                sums.remove(old.cell());
            }
        }
        Assessment assessment = new Assessment(
                sums.values().stream()
                        .map(cell -> cell.block(settings.driftS()))
                        .toList(),
                zones,
                settings);
        expected = assessment.expectation(expected);
        return assessment;
    }

    Collection<Contrast> window() {
        return Collections.unmodifiableCollection(window);
    }
}
