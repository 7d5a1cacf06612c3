package org.qwatch.store;

import java.util.List;
import org.qwatch.format.table.Tables;
import org.qwatch.model.status.ViewState;
import org.qwatch.model.waveform.Time;

/**
 * All that the export role had made at one moment. It only saves time: without it everything is made again from Kafka.
 *
 * @param source names the topic, the settings, the format and the tables' columns; a checkpoint from any other is of no use
 * @param revisions the fingerprints whose snapshots are read
 */
public record ExportCheckpoint(String source, List<String> revisions, Place place, Tables.Mark tables, ViewState view) {
    /**
     * Where reading must begin again.
     *
     * @param sequence of the next measured event to give
     * @param throughUs the progress of the last one given
     * @param stepUs the time of the last final snapshot given
     * @param unresolvedZones those that had alarmed by then, and had not been normal since
     */
    public record Place(
            long measurementsOffset,
            long snapshotsOffset,
            long sequence,
            long throughUs,
            long stepUs,
            List<String> unresolvedZones) {
        public static final Place START = new Place(0, 0, 0, Time.BEGINNING, Time.BEGINNING, List.of());
    }
}
