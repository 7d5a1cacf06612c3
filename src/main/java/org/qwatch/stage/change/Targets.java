package org.qwatch.stage.change;

import java.util.List;
import java.util.stream.IntStream;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Zone;
import org.qwatch.stage.change.ChangeState.Region;

/**
 * Says which alarm each column would raise. Alarms are numbered: the zones, then the scan, then the sites. A region that
 * lies largely in a zone is another shape for that zone's change, since no body fills a zone exactly.
 */
final class Targets {
    /** The step in all paths together raises none. */
    static final int NONE = -1;

    /** The share of a region's volume that makes it a zone's. */
    private static final double WITHIN = 0.25;

    /** A region is small and its search has a price, so the scan is concerned only with changes this much larger. */
    private static final double SCAN_INTEREST = 2;

    private static final int STEPS = 4;

    private final Columns columns;
    private final Thresholds thresholds;
    private final int[] regions;

    Targets(List<Zone> zones, List<Region> all, Thresholds thresholds) {
        this.thresholds = thresholds;
        columns = new Columns(zones.size(), all.size());
        regions = all.stream().mapToInt(region -> owner(region, zones)).toArray();
    }

    private static int owner(Region region, List<Zone> zones) {
        int[] inside = new int[zones.size()];
        int all = 0;
        double km = region.radiusKm() / STEPS;
        for (int i = -STEPS; i <= STEPS; i++) {
            for (int j = -STEPS; j <= STEPS; j++) {
                for (int k = -STEPS; k <= STEPS; k++) {
                    if (i * i + j * j + k * k <= STEPS * STEPS) {
                        all++;
                        Point point = region.centre().plus(i * km, j * km, k * km);
                        for (int zone = 0; zone < inside.length; zone++) {
                            inside[zone] += zones.get(zone).contains(point) ? 1 : 0;
                        }
                    }
                }
            }
        }
        int owner = zones.size();
        double most = WITHIN * all;
        for (int zone = 0; zone < inside.length; zone++) {
            if (inside[zone] > most) {
                most = inside[zone];
                owner = zone;
            }
        }
        return owner;
    }

    Columns columns() {
        return columns;
    }

    Thresholds thresholds() {
        return thresholds;
    }

    int scan() {
        return columns.zones();
    }

    int site(int site) {
        return scan() + 1 + site;
    }

    int of(int column) {
        if (column >= columns.site(0)) {
            return site(column - columns.site(0));
        }
        return column >= columns.region(0)
                ? regions[column - columns.region(0)]
                : column >= columns.zone(0) ? column - columns.zone(0) : NONE;
    }

    int[] columnsOf(int target) {
        return target > scan()
                ? new int[] {columns.site(target - site(0))}
                : IntStream.range(columns.zone(0), columns.site(0))
                        .filter(column -> of(column) == target)
                        .toArray();
    }

    double threshold(int target) {
        return target > scan() ? thresholds.site() : target == scan() ? thresholds.scan() : thresholds.zone();
    }

    /** Returns the factor on the change of interest. */
    double interest(int target) {
        return target == scan() ? SCAN_INTEREST : 1;
    }

    double leastSize(int target) {
        return interest(target) * thresholds.leastSize();
    }

    /** A region pays the price of the search, in a zone too. */
    double columnThreshold(int column) {
        return column >= columns.site(0)
                ? thresholds.site()
                : column >= columns.region(0) ? thresholds.scan() : thresholds.zone();
    }
}
