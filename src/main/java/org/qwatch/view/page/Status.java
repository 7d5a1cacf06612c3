package org.qwatch.view.page;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.report.BaseMap;
import org.qwatch.format.table.Cells;
import org.qwatch.model.earth.Location;
import org.qwatch.model.measurement.Outcome;
import org.qwatch.model.status.Indicator;
import org.qwatch.model.status.Repeating;
import org.qwatch.model.status.ScanStatus;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.status.StationStatus;
import org.qwatch.model.status.ViewState;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.stage.Pipeline;
import org.qwatch.stage.change.MonitorSettings;
import org.qwatch.view.ViewMoment;

/**
 * {@code /api/status.json}: all that the page shows, except the waveforms and spectra.
 *
 * @param silent no estimate may be taken for the present
 * @param estimate of the latest step, null before the first
 * @param held the ids of the events whose waveforms and spectra can be had
 */
record Status(
        String volcano,
        String notice,
        boolean silent,
        @Nullable Watermark progress,
        @Nullable Estimate estimate,
        Rules rules,
        BaseMap scene,
        List<ZoneStatus> zones,
        ScanStatus scan,
        Track scanHistory,
        List<Region> regions,
        List<ViewState.Alarm> alarms,
        List<Track> history,
        List<StationStatus> stations,
        List<Indicator> indicators,
        List<Repeating.Family> families,
        List<Repeating.Portrait> portraits,
        ViewState.Totals totals,
        List<ViewState.StationTally> tallies,
        List<ViewState.SensorTally> sensors,
        List<Meaning> outcomes,
        List<Meaning> reasons,
        List<ViewState.EventBrief> events,
        List<String> held) {

    record Rules(double changeOfInterest, double significance, double sourceRadiusKm, long windowS) {}

    record Meaning(String name, String meaning) {}

    /** A step's time and its map, column by column. */
    record Estimate(
            long timeUs,
            long baselineFromUs,
            long baselineToUs,
            int[] cells,
            int[] rays,
            float[] inverseQ,
            float[] inverseQChange) {
        static Estimate of(Snapshot snapshot) {
            List<Snapshot.Cell> cells = snapshot.cells();
            float[] inverseQ = new float[cells.size()];
            float[] change = new float[cells.size()];
            for (int i = 0; i < change.length; i++) {
                inverseQ[i] = (float) cells.get(i).inverseQ();
                change[i] = (float) cells.get(i).inverseQChange();
            }
            return new Estimate(
                    snapshot.timeUs(),
                    snapshot.baselineFromUs(),
                    snapshot.baselineToUs(),
                    cells.stream().mapToInt(Snapshot.Cell::index).toArray(),
                    cells.stream().mapToInt(Snapshot.Cell::rays).toArray(),
                    inverseQ,
                    change);
        }
    }

    /** One zone's history. */
    record Track(String zone, List<Sample> samples) {
        static Track of(String zone, List<ViewState.Step> steps) {
            return new Track(
                    zone,
                    steps.stream()
                            .flatMap(step -> step.zones().stream()
                                    .filter(point -> point.zone().equals(zone))
                                    .map(point -> new Sample(
                                            step.timeUs(),
                                            point.reason().state(),
                                            Cells.name(point.reason()),
                                            point.change(),
                                            point.sigma(),
                                            point.detectable(),
                                            point.score())))
                            .toList());
        }
    }

    record Sample(
            long timeUs,
            ZoneStatus.State state,
            String reason,
            double change,
            double sigma,
            double detectable,
            double score) {}

    /** The scan's best region at one step. */
    record Region(long timeUs, @Nullable Location centre, double radiusKm) {}

    static Status of(ViewMoment view, String notice) {
        Pipeline pipeline = view.pipeline();
        ViewState state = view.state();
        MonitorSettings monitor = pipeline.monitor();
        List<ViewState.Step> steps = view.history();
        Repeating repeating =
                state.snapshot() == null ? Repeating.NONE : state.snapshot().repeating();
        return new Status(
                pipeline.volcano().name(),
                notice,
                view.silent(),
                state.progress(),
                state.snapshot() == null ? null : Estimate.of(state.snapshot()),
                new Rules(
                        monitor.changeOfInterest(),
                        monitor.significance(),
                        monitor.sourceRadiusKm(),
                        monitor.window().toSeconds()),
                BaseMap.of(pipeline),
                view.zones(),
                view.scan(),
                Track.of(ScanStatus.NAME, steps),
                steps.stream()
                        .filter(step -> step.region() != null)
                        .map(step -> new Region(step.timeUs(), step.region(), step.regionRadiusKm()))
                        .toList(),
                state.alarms(),
                pipeline.volcano().zones().stream()
                        .map(zone -> Track.of(zone.name(), steps))
                        .toList(),
                view.stations(),
                view.indicators(),
                repeating.living(),
                repeating.portraits(),
                state.totals(),
                state.stations(),
                state.sensors(),
                Stream.of(Outcome.values())
                        .map(outcome -> new Meaning(Cells.name(outcome), outcome.meaning()))
                        .toList(),
                Stream.of(ZoneStatus.Reason.values())
                        .map(reason -> new Meaning(Cells.name(reason), reason.meaning()))
                        .toList(),
                state.events(),
                state.evidence().stream().map(held -> held.event().id()).toList());
    }
}
