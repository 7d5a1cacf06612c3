package org.qwatch.stage.measure;

import org.jspecify.annotations.Nullable;
import org.qwatch.model.event.Recording;
import org.qwatch.model.measurement.Snippet;
import org.qwatch.model.waveform.Cut;
import org.qwatch.model.waveform.Flaws;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Sinc;

/** Cuts a {@link Snippet} from a recording. */
final class Snippets {
    /** Only the nearest stations keep one, which bounds what an event adds to the record. */
    static final int MOST = 12;

    private static final int HIGHEST_HZ = 21;
    private static final double LEAD_S = Snippet.PICK / (double) Snippet.RATE_HZ;
    private static final double SETTLE_S = 2;
    private static final double BLOCK_S = 0.25;

    /** With less than this after P there is nothing to correlate. */
    private static final double LEAST_S = 1.5;

    private Snippets() {}

    static @Nullable Snippet of(Recording recording, String instrument) {
        Cut cut = recording.cut();
        int pick = cut.index(recording.p().timeUs());
        int start = pick - cut.count(LEAD_S);
        int end = cleanUntil(recording, start, start + cut.count(Snippet.LENGTH / (double) Snippet.RATE_HZ));
        if (end - pick < cut.count(LEAST_S)) {
            return null;
        }
        int from = start - cut.count(SETTLE_S);
        double step = cut.rateHz() / Snippet.RATE_HZ;
        double[] values = Sinc.forStep(step)
                .read(
                        Instrument.HIGH_PASS.filter(cut.vertical().samples(), from, end, cut.rateHz()),
                        start - from,
                        step,
                        Math.min(Snippet.LENGTH, (int) ((end - start) / step)));
        double peak = 0;
        for (double value : values) {
            peak = Math.max(peak, Math.abs(value));
        }
        short[] samples = new short[values.length];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = (short) Math.rint(Short.MAX_VALUE * values[i] / peak);
        }
        return peak == 0
                ? null
                : new Snippet(
                        cut.vertical().channel(),
                        instrument,
                        Math.min(HIGHEST_HZ, (int) (0.36 * cut.rateHz())),
                        Time.seconds(recording.s().timeUs() - recording.p().timeUs()),
                        samples);
    }

    private static int cleanUntil(Recording recording, int start, int wanted) {
        Cut cut = recording.cut();
        float[] samples = cut.vertical().samples();
        int limit = wanted;
        for (long timeUs : recording.intrudersUs()) {
            limit = timeUs > recording.p().timeUs() + Time.micros(BLOCK_S) ? Math.min(limit, cut.index(timeUs)) : limit;
        }
        int end = start;
        while (end < limit) {
            int next = Math.min(limit, end + Math.max(1, cut.count(BLOCK_S)));
            if (Flaws.hasGap(samples, end, next) || cut.vertical().clipLevels().touches(samples, end, next)) {
                break;
            }
            end = next;
        }
        return end;
    }
}
