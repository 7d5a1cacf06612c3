package org.qwatch.store;

import static org.qwatch.store.Repeated.each;

import com.google.protobuf.ByteString;
import java.util.List;
import org.qwatch.format.table.Tables;
import org.qwatch.store.proto.ExportStateProto;
import org.qwatch.store.proto.JournalProto;

/** Writes and reads the records of journal.proto and export_state.proto. */
final class CheckpointMapping {

    private CheckpointMapping() {}

    static JournalProto.JournalHead write(JournalHead journalHead) {
        return JournalProto.JournalHead.newBuilder()
                .setGeneration(journalHead.generation())
                .setChunks(journalHead.chunks())
                .setOffset(journalHead.offset())
                .setAlgorithmVersion(journalHead.algorithmVersion())
                .addAllAttachments(journalHead.attachments())
                .build();
    }

    static JournalHead read(JournalProto.JournalHead stored) {
        return new JournalHead(
                stored.getGeneration(),
                stored.getChunks(),
                stored.getOffset(),
                Math.max(1, stored.getAlgorithmVersion()),
                List.copyOf(stored.getAttachmentsList()));
    }

    static JournalProto.JournalInput write(JournalInput journalInput) {
        return JournalProto.JournalInput.newBuilder()
                .setGeneration(journalInput.generation())
                .setOffset(journalInput.offset())
                .setKey(journalInput.key())
                .setValue(ByteString.copyFrom(journalInput.value()))
                .build();
    }

    static JournalInput read(JournalProto.JournalInput stored) {
        return new JournalInput(
                stored.getGeneration(),
                stored.getOffset(),
                stored.getKey(),
                stored.getValue().toByteArray());
    }

    static ExportStateProto.ExportPlace write(ExportCheckpoint.Place place) {
        return ExportStateProto.ExportPlace.newBuilder()
                .setMeasurementsOffset(place.measurementsOffset())
                .setSnapshotsOffset(place.snapshotsOffset())
                .setSequence(place.sequence())
                .setThroughUs(place.throughUs())
                .setStepUs(place.stepUs())
                .addAllUnresolvedZones(place.unresolvedZones())
                .build();
    }

    static ExportCheckpoint.Place read(ExportStateProto.ExportPlace stored) {
        return new ExportCheckpoint.Place(
                stored.getMeasurementsOffset(),
                stored.getSnapshotsOffset(),
                stored.getSequence(),
                stored.getThroughUs(),
                stored.getStepUs(),
                List.copyOf(stored.getUnresolvedZonesList()));
    }

    static ExportStateProto.TablesPosition write(Tables.Position position) {
        return ExportStateProto.TablesPosition.newBuilder()
                .setName(position.name())
                .setBytes(position.bytes())
                .setTail(position.tail())
                .build();
    }

    static Tables.Position read(ExportStateProto.TablesPosition stored) {
        return new Tables.Position(stored.getName(), stored.getBytes(), stored.getTail());
    }

    static ExportStateProto.TablesMark write(Tables.Mark mark) {
        return ExportStateProto.TablesMark.newBuilder()
                .addAllTables(each(mark.tables(), CheckpointMapping::write))
                .addAllCells(each(mark.cells(), SnapshotMapping::write))
                .build();
    }

    static Tables.Mark read(ExportStateProto.TablesMark stored) {
        return new Tables.Mark(
                each(stored.getTablesList(), CheckpointMapping::read),
                each(stored.getCellsList(), SnapshotMapping::read));
    }

    static ExportStateProto.ExportCheckpoint write(ExportCheckpoint exportCheckpoint) {
        return ExportStateProto.ExportCheckpoint.newBuilder()
                .setSource(exportCheckpoint.source())
                .addAllRevisions(exportCheckpoint.revisions())
                .setPlace(write(exportCheckpoint.place()))
                .setTables(write(exportCheckpoint.tables()))
                .setView(ViewStateMapping.write(exportCheckpoint.view()))
                .build();
    }

    static ExportCheckpoint read(ExportStateProto.ExportCheckpoint stored) {
        return new ExportCheckpoint(
                stored.getSource(),
                List.copyOf(stored.getRevisionsList()),
                read(stored.getPlace()),
                read(stored.getTables()),
                ViewStateMapping.read(stored.getView()));
    }
}
