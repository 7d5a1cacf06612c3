package org.qwatch.replay;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.event.LocatedEvent;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.onset.Detection;
import org.qwatch.model.status.Failure;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Trace;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.stage.Pipeline;
import org.qwatch.stage.change.Monitor;
import org.qwatch.stage.detect.Detector;
import org.qwatch.stage.locate.Associator;
import org.qwatch.stage.locate.Catalogue;
import org.qwatch.stage.measure.Measurer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the stages over records in time order, on every core and in bounded memory.
 *
 * <p>Records are taken in batches, each closed by a watermark. The stations are shared among several detectors, which work
 * through a batch side by side; then the associator takes it, its events are measured side by side, and the monitor takes
 * those in order. A few batches are under way at once, each stage on a different one.
 */
public final class Replay {
    private static final int MOST_FAILURES_NAMED = 100;
    private static final int BATCH_SAMPLES = 1 << 20;
    private static final int BATCHES_UNDER_WAY = 6;

    /** A record that is decoded only when a detector is ready for it; null if it cannot be. */
    public record Piece(ChannelId channel, long startUs, long endUs, int samples, Supplier<@Nullable Trace> trace) {}

    /** Takes the results, in order and from one thread at a time. */
    public interface Sink {
        void accept(MeasuredEvent measuredEvent) throws IOException;

        void accept(Snapshot snapshot) throws IOException;
    }

    private final Sink sink;
    private final AtomicLong failures = new AtomicLong();
    private final ExecutorService threads;
    private final List<Detector> detectors = new ArrayList<>();
    private final Associator associator;
    private final Measurer measurer;
    private final Monitor monitor;
    private final List<CompletableFuture<List<Detection>>> detected = new ArrayList<>();
    private CompletableFuture<List<CompletableFuture<MeasuredEvent>>> associated =
            CompletableFuture.completedFuture(List.of());
    private final Deque<CompletableFuture<Void>> underWay = new ArrayDeque<>();

    private Replay(Pipeline pipeline, @Nullable Catalogue catalogue, Sink sink, ExecutorService threads, int parts) {
        this.sink = sink;
        this.threads = threads;
        for (int part = 0; part < parts; part++) {
            detectors.add(catalogue == null ? pipeline.detector(null) : pipeline.detectorFor(catalogue, null));
            detected.add(CompletableFuture.completedFuture(List.of()));
        }
        associator =
                catalogue == null ? pipeline.associator(parts, null) : pipeline.associatorFor(catalogue, parts, null);
        measurer = pipeline.measurer();
        monitor = pipeline.monitor(null);
        underWay.add(CompletableFuture.completedFuture(null));
    }

    /** Replays records that come in order of start. With a catalogue, its events are measured and none are searched for. */
    public static void run(Pipeline pipeline, @Nullable Catalogue catalogue, Iterator<Piece> records, Sink sink)
            throws IOException {
        int cores = Runtime.getRuntime().availableProcessors();
        ExecutorService threads = Executors.newFixedThreadPool(cores);
        try {
            new Replay(pipeline, catalogue, sink, threads, 2 * cores).play(records);
        } catch (CompletionException failed) {
            if (failed.getCause() instanceof UncheckedIOException unwritten) {
                throw unwritten.getCause();
            }
            throw failed;
        } finally {
            threads.shutdownNow();
        }
    }

    private void play(Iterator<Piece> records) {
        Map<String, Integer> parts = new HashMap<>();
        List<List<Piece>> batch = emptyBatch();
        long startUs = Time.END;
        long endUs = Time.BEGINNING;
        long samples = 0;
        while (records.hasNext()) {
            Piece piece = records.next();
            if (samples >= BATCH_SAMPLES) {
                submit(batch, new Watermark(startUs, piece.startUs(), false));
                batch = emptyBatch();
                samples = 0;
            }
            startUs = Math.min(startUs, piece.startUs());
            endUs = Math.max(endUs, piece.endUs());
            samples += piece.samples();
            batch.get(parts.computeIfAbsent(piece.channel().station(), station -> parts.size() % detectors.size()))
                    .add(piece);
        }
        if (startUs < endUs) {
            submit(batch, new Watermark(startUs, endUs, true));
        }
        underWay.getLast().join();
        if (failures.get() > 0) {
            log().warn(
                            "The results are incomplete: faults in qwatch set data aside {} time(s). Please report the lines above",
                            failures);
        }
    }

    private List<List<Piece>> emptyBatch() {
        return Stream.<List<Piece>>generate(ArrayList::new)
                .limit(detectors.size())
                .toList();
    }

    private void submit(List<List<Piece>> batch, Watermark watermark) {
        for (int part = 0; part < detectors.size(); part++) {
            Detector detector = detectors.get(part);
            List<Piece> pieces = batch.get(part);
            detected.set(part, detected.get(part).thenApplyAsync(last -> detect(detector, pieces, watermark), threads));
        }
        CompletableFuture<List<List<Detection>>> detections = all(List.copyOf(detected));
        associated = associated.thenCombineAsync(detections, (last, lists) -> associate(lists), threads);
        underWay.add(underWay.getLast()
                .thenAcceptBothAsync(
                        associated.thenCompose(Replay::all),
                        (last, measuredEvents) -> report(measuredEvents),
                        threads));
        if (underWay.size() > BATCHES_UNDER_WAY) {
            underWay.remove().join();
        }
    }

    private List<Detection> detect(Detector detector, List<Piece> pieces, Watermark watermark) {
        List<Detection> detections = new ArrayList<>();
        for (Piece piece : pieces) {
            Trace trace = piece.trace().get();
            if (trace != null) {
                detections.addAll(detector.accept(trace));
            }
        }
        detections.addAll(detector.accept(watermark));
        detector.takeFailures().forEach(failure -> setAside("detect", failure));
        return detections;
    }

    private List<CompletableFuture<MeasuredEvent>> associate(List<List<Detection>> lists) {
        List<CompletableFuture<MeasuredEvent>> measuredEvents = new ArrayList<>();
        for (int part = 0; part < lists.size(); part++) {
            for (Detection detection : lists.get(part)) {
                for (LocatedEvent locatedEvent : associator.accept(part, detection)) {
                    measuredEvents.add(CompletableFuture.supplyAsync(() -> measure(locatedEvent), threads));
                }
            }
        }
        associator.takeFailures().forEach(failure -> setAside("locate", failure));
        return measuredEvents;
    }

    private MeasuredEvent measure(LocatedEvent locatedEvent) {
        try {
            return measurer.measure(locatedEvent);
        } catch (RuntimeException e) {
            setAside(
                    "measure",
                    new Failure(
                            "the event at " + Time.iso(locatedEvent.progress().throughUs()), e));
            return MeasuredEvent.of(locatedEvent, null);
        }
    }

    private void setAside(String stage, Failure failure) {
        if (failures.incrementAndGet() <= MOST_FAILURES_NAMED) {
            log().warn("Set aside in {}: {}", stage, failure.reason());
        }
    }

    /** Setting up the logger takes a quarter of a second, and most replays never need it. */
    private static Logger log() {
        return LoggerFactory.getLogger(Replay.class);
    }

    private void report(List<MeasuredEvent> measuredEvents) {
        try {
            for (MeasuredEvent measuredEvent : measuredEvents) {
                sink.accept(measuredEvent);
                for (Snapshot snapshot : monitor.accept(measuredEvent)) {
                    sink.accept(snapshot);
                }
                monitor.takeFailures().forEach(failure -> setAside("change", failure));
            }
        } catch (IOException unwritten) {
            throw new UncheckedIOException(unwritten);
        }
    }

    private static <T> CompletableFuture<List<T>> all(List<CompletableFuture<T>> futures) {
        return CompletableFuture.allOf(futures.toArray(CompletableFuture<?>[]::new))
                .thenApply(done -> futures.stream().map(CompletableFuture::join).toList());
    }
}
