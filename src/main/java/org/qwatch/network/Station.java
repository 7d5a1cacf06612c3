package org.qwatch.network;

import org.qwatch.earth.Location;

/** A station, {@code NET.STA}, at its most recent position. */
public record Station(String id, Location location) {}
