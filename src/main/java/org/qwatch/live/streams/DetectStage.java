package org.qwatch.live.streams;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.miniseed.BadRecordException;
import org.qwatch.format.miniseed.HeaderReader;
import org.qwatch.format.miniseed.SampleDecoder;
import org.qwatch.model.onset.Detection;
import org.qwatch.model.status.Failure;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.stage.Pipeline;
import org.qwatch.stage.detect.Detector;
import org.qwatch.stage.locate.Catalogue;
import org.qwatch.store.Arrival;
import org.qwatch.store.Codec;
import org.qwatch.store.DetectCheckpoint;

/** One partition's detector. Its outputs are keyed by the partition's number, which the associator aligns them by. */
final class DetectStage implements Stage {
    /** The key under which a catalogue's events go on to the associator. */
    static final String CATALOG = "catalog";

    /** A record may begin this long before the watermark and still be read. */
    private static final long LONGEST_RECORD_US = 30 * Time.MINUTE;

    private final Catalogue catalogue;
    private final Detector detector;
    private final String part;
    private final HeaderReader headers = new HeaderReader();
    private final Failure.Pending unread = new Failure.Pending();

    DetectStage(Pipeline pipeline, boolean catalogued, int partition, @Nullable Checkpoint stored) {
        DetectCheckpoint checkpoint = stored == null ? null : Codec.DETECT_CHECKPOINT.decode(stored.bytes());
        Detector.State state = checkpoint == null ? null : checkpoint.detector();
        catalogue = pipeline.catalogue(checkpoint == null ? List.of() : checkpoint.listed());
        detector = catalogued ? pipeline.detectorFor(catalogue, state) : pipeline.detector(state);
        part = String.valueOf(partition);
    }

    @Override
    public Supplier<List<Output>> accept(long offset, String key, byte[] value) {
        Arrival arrival = Codec.ARRIVAL.decode(value);
        if (arrival instanceof Arrival.Listed listed) {
            catalogue.add(listed.events());
            return () -> part.equals("0") ? List.of(new Output(CATALOG, value)) : List.of();
        }
        List<Detection> detections = arrival instanceof Arrival.Data data
                ? detect(key, data.miniseed())
                : advance(((Arrival.Mark) arrival).watermark());
        return () -> detections.stream()
                .map(detection -> new Output(part, Codec.DETECTION.encode(detection)))
                .toList();
    }

    private List<Detection> advance(Watermark watermark) {
        List<Detection> detections = detector.accept(watermark);
        catalogue.forget(watermark.throughUs() - LONGEST_RECORD_US);
        return detections;
    }

    private List<Detection> detect(String station, byte[] record) {
        try {
            return detector.accept(SampleDecoder.decode(headers.read(record), record, 0));
        } catch (BadRecordException e) {
            // The ingest that let it through may have been another version's.
            unread.add("a record of " + station, e);
            return List.of();
        }
    }

    @Override
    public List<Failure> takeFailures() {
        return Stream.concat(unread.take().stream(), detector.takeFailures().stream())
                .toList();
    }

    @Override
    public Checkpoint state() {
        return new Checkpoint(
                Codec.DETECT_CHECKPOINT.encode(new DetectCheckpoint(detector.state(), catalogue.events())));
    }
}
