package org.qwatch.stage.change;

import java.util.List;
import java.util.Set;
import org.qwatch.model.earth.Point;
import org.qwatch.numerics.Rows;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.change.ChangeState.Geometry;

/**
 * What the model could see of one zone from geometry alone, once every path has a good reference. It serves {@code check}
 * before there are data, and tells what the loss of some stations costs before the data do.
 */
public final class DetectionLimit {
    /** The scatter of one t* about its path's mean, as on the simulated volcano and at Weiyuan. */
    public static final double SCATTER_S = 0.006;

    /** A loss matters if it raises the detectable change by this factor. */
    private static final double MATTERS = 1.25;

    /** Geometry alone is too hopeful by about this: references are not perfect, and few stations locate few events. */
    private static final double MARGIN = 1.5;

    private static final Columns COLUMNS = new Columns(1, 0);

    /** One ray, with its time in the zone. */
    public record Line(String station, Point receiver, double seconds) {}

    /** The rays from one place, and the number of events that they stand for. */
    public record Sighting(Point source, double events, List<Line> lines) {}

    private final MonitorSettings settings;
    private final Thresholds thresholds;
    private final Geometry geometry;

    DetectionLimit(MonitorSettings settings, Thresholds thresholds, Geometry geometry) {
        this.settings = settings;
        this.thresholds = thresholds;
        this.geometry = geometry;
    }

    public static DetectionLimit of(Monitor.Rules rules) {
        return new DetectionLimit(
                rules.settings(),
                Thresholds.of(rules.settings(), rules.volcano().zones().size()),
                FieldLattice.of(rules.volcano(), rules.stations(), List.of()));
    }

    /** Returns the smallest change in 1/Q that would alarm four times in five; infinite if none would. */
    public double detectable(List<Sighting> sightings) {
        return detectable(sightings, Set.of());
    }

    /**
     * Returns what a detectable change grows to without some stations. Where their loss matters, the window's data flatter
     * those that remain, so the geometry's own figure is the least that is claimed, with a margin.
     */
    double without(Set<String> lost, boolean mattered, double withAll, List<Sighting> sightings) {
        if (sightings.stream()
                .flatMap(each -> each.lines().stream())
                .noneMatch(line -> lost.contains(line.station()))) {
            return withAll;
        }
        double left = detectable(sightings, lost);
        double factor = left / detectable(sightings);
        return mattered || factor > MATTERS ? Math.max(withAll * factor, MARGIN * left) : withAll;
    }

    private double detectable(List<Sighting> sightings, Set<String> without) {
        List<String> stations = sightings.stream()
                .flatMap(each -> each.lines().stream())
                .map(Line::station)
                .distinct()
                .toList();
        OnsetSums sums = OnsetSums.empty(COLUMNS.site(stations.size()));
        for (Sighting sighting : sightings) {
            List<Line> lines = sighting.lines().stream()
                    .filter(line -> !without.contains(line.station()))
                    .toList();
            double[][] rows = new double[lines.size()][];
            double[] mean = new double[sums.columns()];
            for (int i = 0; i < rows.length; i++) {
                Line line = lines.get(i);
                rows[i] = TracedPath.signature(
                        geometry,
                        COLUMNS,
                        stations.size(),
                        sighting.source(),
                        line.receiver(),
                        stations.indexOf(line.station()));
                rows[i][COLUMNS.zone(0)] = line.seconds();
                Rows.add(mean, mean.length, rows[i], 1.0 / rows.length);
            }
            // The event's term takes this share of what its paths have in common.
            double taken = 1 - 1 / Math.sqrt(1 + rows.length * Stats.square(Calibration.FIRST.eventS() / SCATTER_S));
            for (double[] row : rows) {
                Rows.add(row, row.length, mean, -taken);
                Rows.add(row, row.length, row, Math.sqrt(sighting.events()) / SCATTER_S - 1);
            }
            sums.add(rows);
        }
        return thresholds.detectable(
                Regression.of(sums, COLUMNS, settings.driftS()), COLUMNS.zone(0), thresholds.zone());
    }
}
