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
import org.qwatch.stage.Pipeline;
import org.qwatch.stage.detect.Detector;
import org.qwatch.store.Arrival;
import org.qwatch.store.Codec;

/** One partition's detector. Its outputs are keyed by the partition's number, which the associator aligns them by. */
final class DetectStage implements Stage {

    private final Detector detector;
    private final String part;
    private final HeaderReader headers = new HeaderReader();
    private final Failure.Pending unread = new Failure.Pending();

    DetectStage(Pipeline pipeline, int partition, byte @Nullable [] state) {
        detector = pipeline.detector(state == null ? null : Codec.DETECTOR_STATE.decode(state));
        part = String.valueOf(partition);
    }

    @Override
    public Supplier<List<Output>> accept(long offset, String key, byte[] value) {
        Arrival arrival = Codec.ARRIVAL.decode(value);
        List<Detection> detections = arrival instanceof Arrival.Data data
                ? detect(key, data.miniseed())
                : detector.accept(((Arrival.Mark) arrival).watermark());
        return () -> detections.stream()
                .map(detection -> new Output(part, Codec.DETECTION.encode(detection)))
                .toList();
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
    public byte[] state() {
        return Codec.DETECTOR_STATE.encode(detector.state());
    }
}
