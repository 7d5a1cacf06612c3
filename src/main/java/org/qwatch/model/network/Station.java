package org.qwatch.model.network;

import org.qwatch.model.earth.Location;

/** A station, {@code NET.STA}, at its most recent position. */
public record Station(String id, Location location) {}
