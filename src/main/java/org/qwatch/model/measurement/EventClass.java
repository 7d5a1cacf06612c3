package org.qwatch.model.measurement;

/** The kind of source, judged from its spectra. */
public enum EventClass {
    VOLCANO_TECTONIC,
    HYBRID,
    LOW_FREQUENCY,
    UNCLASSIFIED
}
