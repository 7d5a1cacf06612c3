package org.qwatch.live;

/** A share of the work that one process can take. Processes share nothing but Kafka. */
public enum Role {
    /** SeedLink and backfill into Kafka. One for each volcano. */
    INGEST,
    /** Detect, locate, measure and invert. Any number share the partitions. */
    PROCESS,
    /** The tables, the page and the science metrics. Any number, each complete by itself. */
    EXPORT
}
