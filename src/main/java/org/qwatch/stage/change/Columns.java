package org.qwatch.stage.change;

/**
 * Numbers the columns of the regression at one onset: the data, the steps that imitate a change, the zones, the scan's
 * regions, and last the sites, whose number grows.
 */
record Columns(int zones, int regions) {
    static final int DATA = 0;

    /** A step in all paths together, as when the earthquakes change. */
    static final int COMMON = 1;

    /** A step that grows with a station's elevation, as with snow or rain. */
    static final int ELEVATION = 2;

    /** Steps that go with a ray's direction, as when ruptures all turn one way. */
    static final int EASTWARD = 3;

    static final int NORTHWARD = 4;

    int zone(int zone) {
        return NORTHWARD + 1 + zone;
    }

    int region(int region) {
        return zone(zones) + region;
    }

    int site(int site) {
        return region(regions) + site;
    }

    boolean isRegion(int column) {
        return column >= region(0) && column < site(0);
    }

    /** Whether a column is a change in 1/Q, and not in seconds of t*. */
    boolean isRock(int column) {
        return column >= zone(0) && column < site(0);
    }
}
