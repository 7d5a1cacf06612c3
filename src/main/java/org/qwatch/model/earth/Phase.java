package org.qwatch.model.earth;

/** A body wave. */
public enum Phase {
    P,
    S
}
