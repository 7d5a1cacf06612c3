package org.qwatch.store;

/**
 * How a station's data have been arriving. The counts run from the first start and are committed with the records.
 *
 * @param lastSampleUs the end of its latest record
 * @param latencyUs from that end to the record's arrival
 * @param gaps holes that were still open when the watermark passed them
 * @param late records that started before the watermark
 * @param timingQuality 0 to 100 as its latest record states, or -1
 */
public record StationHealth(
        String station,
        long lastSampleUs,
        long latencyUs,
        long records,
        long gaps,
        long overlaps,
        long late,
        int timingQuality) {}
