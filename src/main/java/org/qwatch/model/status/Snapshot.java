package org.qwatch.model.status;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The monitor's view at one step: a regular one, or one that a change of state made. A value that is not known is NaN.
 *
 * @param provisional made at the end of the data between two steps; the next snapshot replaces it
 * @param cells the cells that rays cross, in order of index
 * @param scan null in what 0.1.0 stored
 */
public record Snapshot(
        long timeUs,
        boolean provisional,
        long baselineFromUs,
        long baselineToUs,
        List<ZoneStatus> zones,
        List<StationStatus> stations,
        List<Indicator> indicators,
        List<Cell> cells,
        @Nullable ScanStatus scan,
        Repeating repeating) {
    /**
     * One cell of the map. Damping makes its change smaller than the truth: judge size by the zones.
     *
     * @param index in the {@link org.qwatch.model.earth.Grid}
     * @param rays paths with an event in the window that cross it
     */
    public record Cell(int index, int rays, double inverseQ, double inverseQChange) {}

    /** Returns all that can raise an alarm: the zones, then the scan. */
    public List<ZoneStatus> zonesAndScan() {
        return Stream.concat(zones.stream(), Stream.ofNullable(scan).map(ScanStatus::status))
                .toList();
    }

    /** Leaves out what only the page of the present needs: the map, and the waveforms of families. */
    public Snapshot withoutMap() {
        return with(
                zones, List.of(), new Repeating(repeating.living(), repeating.ended(), repeating.repeats(), List.of()));
    }

    /** Returns this with the named zones unresolved, unless they are normal. */
    public Snapshot stillUnresolved(Collection<String> names) {
        return with(
                zones.stream()
                        .map(zone -> names.contains(zone.zone()) ? zone.stillUnresolved() : zone)
                        .toList(),
                cells,
                repeating);
    }

    private Snapshot with(List<ZoneStatus> newZones, List<Cell> newCells, Repeating newRepeating) {
        return new Snapshot(
                timeUs,
                provisional,
                baselineFromUs,
                baselineToUs,
                newZones,
                stations,
                indicators,
                newCells,
                scan,
                newRepeating);
    }
}
