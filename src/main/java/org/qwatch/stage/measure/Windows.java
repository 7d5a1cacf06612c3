package org.qwatch.stage.measure;

import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.event.Recording;
import org.qwatch.model.measurement.Outcome;
import org.qwatch.model.waveform.Cut;
import org.qwatch.model.waveform.Flaws;
import org.qwatch.model.waveform.Time;

/**
 * A signal window and the noise window of the same length that ends where it starts, as indices of a cut. A window
 * starts ahead of the pick, because the tapers would swallow a pulse at its very edge.
 */
record Windows(int pick, int start, int length) {
    /** The P window stops this far ahead of S, and the P coda is taken to begin this far after P. */
    private static final double MARGIN_S = 0.03;

    private static final double P_PULSE_S = 0.15;

    /** Returns null if the other phase leaves no room. */
    static @Nullable Windows of(Recording recording, Phase phase, MeasureSettings settings) {
        double apartS = Time.seconds(recording.s().timeUs() - recording.p().timeUs());
        double leadShare = settings.leadS() / settings.windowS();
        double lengthS;
        double leadS;
        if (phase == Phase.P) {
            double afterS = Math.min(settings.windowS() - settings.leadS(), apartS - MARGIN_S);
            if (afterS < Math.max(settings.minWindowS() / 2, settings.minWindowS() - settings.leadS()) - 1e-9) {
                return null;
            }
            lengthS = fitted(afterS / (1 - leadShare), settings);
            leadS = Math.max(leadShare * lengthS, lengthS - afterS);
        } else {
            // Shrink until the noise window lies in the P coda. At the shortest it may hold P itself, which is safe.
            lengthS = fitted((apartS - P_PULSE_S) / (1 + leadShare), settings);
            leadS = leadShare * lengthS;
            if (apartS < leadS + 2 * P_PULSE_S) {
                return null;
            }
        }
        Cut cut = recording.cut();
        int pick = cut.index(recording.timing(phase).timeUs());
        return new Windows(pick, pick - cut.count(leadS), cut.count(lengthS));
    }

    /** Whole tenths of a second keep a path's window the same from one event to the next. */
    private static double fitted(double seconds, MeasureSettings settings) {
        return seconds >= settings.windowS() - 1e-9
                ? settings.windowS()
                : Math.max(Math.floor(seconds * 10 + 1e-9) / 10, settings.minWindowS());
    }

    /** Returns the pair moved back by a number of window lengths. */
    Windows earlier(int lengths) {
        return new Windows(pick, start - lengths * length, length);
    }

    int noiseStart() {
        return start - length;
    }

    int end() {
        return start + length;
    }

    /** Returns what spoils these windows on a component, or null. */
    @Nullable
    Outcome flaw(Cut.Component component, double rateHz) {
        float[] samples = component.samples();
        if (Flaws.hasGap(samples, noiseStart(), end())) {
            return Outcome.GAP;
        }
        if (component.clipLevels().touches(samples, start, end())) {
            return Outcome.CLIPPED;
        }
        if (Flaws.hasFlatLine(samples, noiseStart(), end(), rateHz)) {
            return Outcome.FLAT_LINE;
        }
        return Flaws.hasSpike(samples, noiseStart(), end()) ? Outcome.SPIKE : null;
    }
}
