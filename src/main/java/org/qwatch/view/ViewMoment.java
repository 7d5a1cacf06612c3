package org.qwatch.view;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.status.Indicator;
import org.qwatch.model.status.ScanStatus;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.status.StationStatus;
import org.qwatch.model.status.ViewState;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.stage.Pipeline;

/**
 * A view at one moment. While it is silent, its methods give no estimate and no all-clear, whatever the last snapshot
 * said; an alarm stays unresolved.
 */
public record ViewMoment(Pipeline pipeline, ViewState state, boolean silent) {
    /** Returns every configured zone. */
    public List<ZoneStatus> zones() {
        Snapshot snapshot = state.snapshot();
        List<ZoneStatus> last = snapshot == null ? List.of() : snapshot.zones();
        return pipeline.volcano().zones().stream()
                .map(zone -> judge(
                        zone.name(),
                        last.stream()
                                .filter(status -> status.zone().equals(zone.name()))
                                .findFirst()
                                .orElse(null)))
                .toList();
    }

    /** Returns the search outside the zones. */
    public ScanStatus scan() {
        Snapshot snapshot = state.snapshot();
        ScanStatus last = snapshot == null ? null : snapshot.scan();
        return last != null && !silent
                ? last
                : new ScanStatus(judge(ScanStatus.NAME, last == null ? null : last.status()), null, Double.NaN, 0, 0);
    }

    /** Returns every station of the metadata. */
    public List<StationStatus> stations() {
        Map<String, StationStatus> known = new HashMap<>();
        Snapshot snapshot = current();
        if (snapshot != null) {
            snapshot.stations().forEach(status -> known.put(status.station(), status));
        }
        StationStatus.Reason otherwise = silent ? StationStatus.Reason.SILENT : StationStatus.Reason.NO_BASELINE;
        return pipeline.network().get().stations().stream()
                .map(station -> known.getOrDefault(
                        station.id(),
                        new StationStatus(station.id(), otherwise, Double.NaN, Double.NaN, Double.NaN, Double.NaN, 0)))
                .toList();
    }

    public List<Indicator> indicators() {
        Snapshot snapshot = current();
        return snapshot == null ? List.of() : snapshot.indicators();
    }

    /** Returns the snapshot that may be taken for the present, if any. */
    public @Nullable Snapshot current() {
        return silent ? null : state.snapshot();
    }

    /** Returns the history, with a provisional last step if there is one. */
    public List<ViewState.Step> history() {
        Snapshot snapshot = state.snapshot();
        if (snapshot == null || !snapshot.provisional()) {
            return state.history();
        }
        return Stream.concat(
                        state.history().stream().filter(step -> step.timeUs() < snapshot.timeUs()),
                        Stream.of(ViewState.Step.of(snapshot)))
                .toList();
    }

    private ZoneStatus judge(String zone, @Nullable ZoneStatus last) {
        if (last != null && !silent) {
            return last;
        }
        return new ZoneStatus(
                zone,
                silent || state.progress() == null
                        ? ZoneStatus.Reason.FEED_SILENT
                        : ZoneStatus.Reason.BUILDING_BASELINE,
                last != null && (last.unresolved() || last.state() == ZoneStatus.State.ANOMALOUS),
                Double.NaN,
                Double.NaN,
                Double.NaN,
                0,
                List.of(),
                Double.NaN,
                Double.NaN,
                ZoneStatus.InverseQ.UNKNOWN,
                List.of(),
                List.of(),
                ZoneStatus.Score.UNKNOWN);
    }
}
