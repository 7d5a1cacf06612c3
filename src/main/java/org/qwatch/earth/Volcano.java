package org.qwatch.earth;

import java.util.List;

/** The medium that every stage works in. */
public record Volcano(String name, LocalFrame frame, VelocityModel velocity, Grid grid, List<Zone> zones) {}
