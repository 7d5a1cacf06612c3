package org.qwatch.stage.locate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.onset.Detection;
import org.qwatch.model.onset.Onset;
import org.qwatch.model.onset.Progress;
import org.qwatch.model.waveform.Cut;
import org.qwatch.model.waveform.Watermark;

/**
 * Brings the detectors into step. Every detector passes on the same watermarks, so what each sent before its next
 * {@link Progress} is released together, whichever of them ran ahead.
 */
public final class WatermarkAligner {
    /** What one detector has sent and the others have not yet caught up with. */
    public record Lane(List<Detection> waiting) {
        Lane withCuts(UnaryOperator<Cut> replace) {
            return new Lane(waiting.stream()
                    .map(sent -> sent instanceof Onset onset ? onset.with(replace.apply(onset.cut())) : sent)
                    .toList());
        }
    }

    /** All that the detectors sent up to one watermark. */
    record Round(Watermark watermark, List<Detection> detections) {}

    private final List<Deque<Detection>> lanes = new ArrayList<>();
    private final int[] marks;

    WatermarkAligner(int parts, List<Lane> state) {
        marks = new int[parts];
        for (int part = 0; part < parts; part++) {
            lanes.add(new ArrayDeque<>());
            for (Detection detection : part < state.size() ? state.get(part).waiting() : List.<Detection>of()) {
                add(part, detection);
            }
        }
    }

    void add(int part, Detection detection) {
        lanes.get(part).add(detection);
        marks[part] += detection instanceof Progress ? 1 : 0;
    }

    boolean awaits(int part) {
        return marks[part] == 0;
    }

    /** Returns the next round, or null while a detector has yet to finish it. */
    @Nullable
    Round next() {
        for (int count : marks) {
            if (count == 0) {
                return null;
            }
        }
        List<Detection> detections = new ArrayList<>();
        Watermark least = lanes.stream()
                .map(WatermarkAligner::firstMark)
                .min(Comparator.comparingLong(Watermark::throughUs).thenComparing(Watermark::idle))
                .orElseThrow();
        for (int part = 0; part < marks.length; part++) {
            if (!firstMark(lanes.get(part)).equals(least)) {
                // Retention dropped this detector's earlier watermarks unread; it waits for the others to reach it.
                continue;
            }
            Detection detection = lanes.get(part).remove();
            while (!(detection instanceof Progress)) {
                detections.add(detection);
                detection = lanes.get(part).remove();
            }
            marks[part]--;
        }
        return new Round(least, detections);
    }

    private static Watermark firstMark(Deque<Detection> lane) {
        return ((Progress) lane.stream()
                        .filter(Progress.class::isInstance)
                        .findFirst()
                        .orElseThrow())
                .watermark();
    }

    List<Lane> state() {
        return lanes.stream().map(lane -> new Lane(List.copyOf(lane))).toList();
    }
}
