package org.qwatch.model.network;

import java.util.List;
import org.qwatch.model.earth.Location;

/**
 * A station, {@code NET.STA}.
 *
 * @param location its most recent position
 * @param former where it stood before, oldest first
 */
public record Station(String id, Location location, List<FormerSite> former) {
    /** A position that was left at a time. */
    public record FormerSite(Location location, long untilUs) {}

    /** A station that never moved. */
    public Station(String id, Location location) {
        this(id, location, List.of());
    }

    /** Returns the position at a time. */
    public Location locationAt(long timeUs) {
        for (FormerSite site : former) {
            if (timeUs < site.untilUs()) {
                return site.location();
            }
        }
        return location;
    }
}
