package org.qwatch.stage.change;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.waveform.Time;

/** One method's baselines, and its window of contrasts. The window's later half, where a sudden change shows first, has sums of its own. */
public final class Track {
    /** A path that is earning a baseline is given up after this many windows without an event. */
    private static final int PATIENCE_WINDOWS = 4;

    public record State(Baselines.State baselines, List<Contrast> window, Expectation expected) {}

    private final MonitorSettings settings;
    private final int zones;
    private final Baselines baselines;
    private final Window whole = new Window();
    private final Window later = new Window();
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
        return new State(baselines.state(), List.copyOf(whole.contrasts()), expected);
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
        whole.drop(station);
        later.drop(station);
        expected = new Expectation(
                expected.changes(),
                expected.sigmas(),
                expected.odd().stream().filter(odd -> !odd.equals(station)).toList());
    }

    private void add(Contrast contrast) {
        whole.add(contrast);
        later.add(contrast);
    }

    /** Slides the window to end at a time, and estimates the zones from it. */
    Assessment step(long timeUs, boolean inPeriod) {
        long windowUs = Time.micros(settings.window());

        later.slide(timeUs - windowUs / 2);
        whole.slide(timeUs - windowUs);
        Assessment assessment = new Assessment(whole.blocks(settings.driftS()), zones, settings, List.of());
        expected = assessment.expectation(expected);
        if (!inPeriod) {
            baselines.review(timeUs - windowUs / 2, () -> laterHalf().asEstimated(expected));
            baselines.forgetIdle(timeUs - PATIENCE_WINDOWS * windowUs);
        }
        return assessment;
    }

    /** Estimates the zones from the later half of the last step's window, without the stations that the whole found odd. */
    Assessment laterHalf() {
        return new Assessment(later.blocks(settings.driftS()), zones, settings, expected.odd());
    }

    /** Returns the stations that were measured in the earlier half of the window and have not been since. */
    Set<String> lapsed() {
        Set<String> lapsed = whole.stations();
        lapsed.removeAll(later.stations());
        return lapsed;
    }

    Collection<Contrast> window() {
        return whole.contrasts();
    }
}
