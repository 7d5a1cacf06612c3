package org.qwatch.model.status;

import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Location;

/**
 * The search for change outside the zones, at one step.
 *
 * @param status the scan's state, with the estimate and the paths of its best region
 * @param centre of that region, a sphere; null if no region has data
 * @param regions that are tried outside the zones
 * @param watched those in which twice the change of interest would be seen. Normal speaks for these alone
 */
public record ScanStatus(ZoneStatus status, @Nullable Location centre, double radiusKm, int regions, int watched) {
    /** What stands in {@link ZoneStatus#zone}. */
    public static final String NAME = "outside the zones";
}
