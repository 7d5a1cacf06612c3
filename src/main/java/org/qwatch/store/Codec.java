package org.qwatch.store;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import java.util.function.Function;
import org.qwatch.format.text.InputException;
import org.qwatch.model.event.LocatedEvent;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.onset.Detection;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.waveform.Cut;
import org.qwatch.stage.change.ChangeState;
import org.qwatch.stage.locate.Associator;
import org.qwatch.store.proto.ChangeStateProto;
import org.qwatch.store.proto.DetectProto;
import org.qwatch.store.proto.DetectStateProto;
import org.qwatch.store.proto.ExportStateProto;
import org.qwatch.store.proto.IngestProto;
import org.qwatch.store.proto.JournalProto;
import org.qwatch.store.proto.KafkaProto;
import org.qwatch.store.proto.LocateProto;
import org.qwatch.store.proto.LocateStateProto;
import org.qwatch.store.proto.MeasureProto;
import org.qwatch.store.proto.MonitorProto;
import org.qwatch.store.proto.WaveformProto;
import org.qwatch.store.proto.WireProto;

/**
 * Writes and reads one kind of stored value.
 *
 * <pre>{@code
 * byte[] bytes = Codec.MEASURED_EVENT.encode(measuredEvent);
 * MeasuredEvent copy = Codec.MEASURED_EVENT.decode(bytes);
 * }</pre>
 *
 * The bytes are a message generated from topology/*.proto, in an envelope that carries the format's version.
 */
public final class Codec<T> {
    /** Raised when a change to the schemas would mislead an older qwatch. */
    public static final int FORMAT_VERSION = 2;

    public static final Codec<Arrival> ARRIVAL =
            of(Arrival.class, IngestProto.Arrival.parser(), IngestMapping::write, IngestMapping::read);
    public static final Codec<Position> POSITION =
            of(Position.class, IngestProto.Position.parser(), IngestMapping::write, IngestMapping::read);
    public static final Codec<DeadLetter> DEAD_LETTER =
            of(DeadLetter.class, KafkaProto.DeadLetter.parser(), IngestMapping::write, IngestMapping::read);
    public static final Codec<Detection> DETECTION =
            of(Detection.class, DetectProto.Detection.parser(), DetectMapping::write, DetectMapping::read);
    public static final Codec<Cut> CUT =
            of(Cut.class, WaveformProto.Cut.parser(), WaveformMapping::write, WaveformMapping::read);
    public static final Codec<LocatedEvent> LOCATED_EVENT =
            of(LocatedEvent.class, LocateProto.Bulletin.parser(), LocateMapping::write, LocateMapping::read);
    public static final Codec<MeasuredEvent> MEASURED_EVENT =
            of(MeasuredEvent.class, MeasureProto.Finding.parser(), MeasureMapping::write, MeasureMapping::read);
    public static final Codec<Revision> REVISION =
            of(Revision.class, MonitorProto.Revision.parser(), SnapshotMapping::write, SnapshotMapping::read);
    public static final Codec<Snapshot> SNAPSHOT =
            of(Snapshot.class, MonitorProto.Snapshot.parser(), SnapshotMapping::write, SnapshotMapping::read);
    public static final Codec<DetectCheckpoint> DETECT_CHECKPOINT = of(
            DetectCheckpoint.class,
            DetectStateProto.DetectorState.parser(),
            DetectStateMapping::write,
            DetectStateMapping::read);
    public static final Codec<Associator.State> ASSOCIATOR_STATE = of(
            Associator.State.class,
            LocateStateProto.AssociatorState.parser(),
            LocateStateMapping::write,
            LocateStateMapping::read);
    public static final Codec<LocateCheckpoint> LOCATE_CHECKPOINT = of(
            LocateCheckpoint.class,
            LocateStateProto.LocateStageState.parser(),
            LocateStateMapping::write,
            LocateStateMapping::read);
    public static final Codec<ChangeState> CHANGE_STATE = of(
            ChangeState.class,
            ChangeStateProto.ChangeState.parser(),
            ChangeStateMapping::write,
            ChangeStateMapping::read);
    public static final Codec<JournalHead> JOURNAL_HEAD =
            of(JournalHead.class, JournalProto.JournalHead.parser(), CheckpointMapping::write, CheckpointMapping::read);
    public static final Codec<JournalInput> JOURNAL_INPUT = of(
            JournalInput.class, JournalProto.JournalInput.parser(), CheckpointMapping::write, CheckpointMapping::read);
    public static final Codec<ExportCheckpoint> EXPORT_CHECKPOINT = of(
            ExportCheckpoint.class,
            ExportStateProto.ExportCheckpoint.parser(),
            CheckpointMapping::write,
            CheckpointMapping::read);

    private interface Reader<T> {
        T read(ByteString message) throws InvalidProtocolBufferException;
    }

    private final Class<T> type;
    private final Function<T, ? extends MessageLite> writer;
    private final Reader<T> reader;

    private Codec(Class<T> type, Function<T, ? extends MessageLite> writer, Reader<T> reader) {
        this.type = type;
        this.writer = writer;
        this.reader = reader;
    }

    private static <T, M extends MessageLite> Codec<T> of(
            Class<T> type, Parser<M> parser, Function<T, M> write, Function<M, T> read) {
        // From an array: Protobuf's lite reader of streams fails on an empty packed field, and format 1 has those.
        return new Codec<>(type, write, message -> read.apply(parser.parseFrom(message.toByteArray())));
    }

    Class<T> type() {
        return type;
    }

    public byte[] encode(T value) {
        return WireProto.CodecStored.newBuilder()
                .setFormatVersion(FORMAT_VERSION)
                .setValue(writer.apply(value).toByteString())
                .build()
                .toByteArray();
    }

    /**
     * Reads a value.
     *
     * @throws InputException if a newer qwatch wrote it, or it is damaged
     */
    public T decode(byte[] bytes) {
        try {
            WireProto.CodecStored stored = WireProto.CodecStored.parseFrom(bytes);
            if (stored.getFormatVersion() > FORMAT_VERSION) {
                throw new InputException("stored data have format " + stored.getFormatVersion()
                        + " and this qwatch reads up to " + FORMAT_VERSION + "; run the newer qwatch that wrote them");
            }
            if (stored.getFormatVersion() < 1) {
                throw new IllegalArgumentException("it has no format version");
            }
            return reader.read(stored.getValue());
        } catch (InvalidProtocolBufferException | IllegalArgumentException e) {
            throw new InputException(
                    "a stored " + type.getSimpleName() + " is damaged (" + e.getMessage() + "); restore a backup", e);
        }
    }
}
