package org.qwatch.earth;

/** A body wave. */
public enum Phase {
    P,
    S
}
