package org.qwatch.model.waveform;

/**
 * The counts at which a channel clips, infinite while none has been seen. They are learned from the waveform, because
 * telemetry and amplifiers clip well below a logger's full scale.
 */
public record ClipLevels(double low, double high) {
    public static final ClipLevels UNKNOWN = new ClipLevels(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** A sample within this share of the span between the clip levels counts as clipped. */
    private static final double MARGIN = 0.015;

    /** A swing crosses the last fifth of the range in this many samples. The crests of the microseism are slower. */
    private static final int SWING_SAMPLES = 10;

    public boolean touches(float[] samples, int from, int to) {
        if (Double.isInfinite(high)) {
            return false;
        }
        double margin = MARGIN * (high - low);
        for (int i = Math.max(from, 0); i < Math.min(to, samples.length); i++) {
            if (samples[i] >= high - margin || samples[i] <= low + margin) {
                return true;
            }
        }
        return false;
    }

    /** Returns the clip levels after seeing more samples: learned from a flat top, and forgotten once clearly passed or off centre. */
    public ClipLevels after(float[] samples) {
        float least = Float.POSITIVE_INFINITY;
        float most = Float.NEGATIVE_INFINITY;
        for (float sample : samples) {
            if (sample < least) {
                least = sample;
            }
            if (sample > most) {
                most = sample;
            }
        }
        double range = (double) most - least;
        boolean top = range > 0 && isRail(samples, most, range);
        boolean bottom = range > 0 && isRail(samples, least, range);
        if (top || bottom) {
            // A range is about symmetric, so one rail gives away the other: about the record's level, wherever zero
            // lies.
            double level = mean(samples);
            return new ClipLevels(
                    bottom ? least : Math.min(least, 2 * level - most), top ? most : Math.max(most, 2 * level - least));
        }
        double slack = 3 * MARGIN * (high - low);
        boolean passed = most > high + slack || least < low - slack;
        // Levels about another offset than the record now has say nothing of it.
        boolean drifted =
                range > 0 && Double.isFinite(high) && Math.abs(mean(samples) - (low + high) / 2) > (high - low) / 4;
        return passed || drifted ? UNKNOWN : this;
    }

    private static double mean(float[] samples) {
        double sum = 0;
        int count = 0;
        for (float sample : samples) {
            if (!Float.isNaN(sample)) {
                sum += sample;
                count++;
            }
        }
        return sum / count;
    }

    /** A hard rail is hit at speed and held exactly; a soft one stops many separate swings at nearly one level. */
    private static boolean isRail(float[] samples, float extreme, double range) {
        int exact = 0;
        int swings = 0;
        for (int i = 0, after = 0; i < samples.length; i++) {
            double below = Math.abs(samples[i] - extreme);
            if (below < MARGIN * range) {
                exact += below <= 2e-4 * range ? 1 : 0;
                swings += strays(samples, Math.max(after, i - SWING_SAMPLES), i, extreme, 0.2 * range) ? 1 : 0;
                after = i + 1;
            }
        }
        return (swings >= 6 || (exact >= 3 && swings >= 1)) && range > 200 * smallestStep(samples);
    }

    private static boolean strays(float[] samples, int from, int to, float level, double distance) {
        for (int i = from; i < to; i++) {
            if (Math.abs(samples[i] - level) > distance) {
                return true;
            }
        }
        return false;
    }

    /** In noise of a few counts the extremes repeat by chance; the smallest step tells that from a real swing. */
    private static double smallestStep(float[] samples) {
        double smallest = Double.POSITIVE_INFINITY;
        for (int i = 1; i < samples.length; i++) {
            double step = Math.abs(samples[i] - samples[i - 1]);
            if (step > 0 && step < smallest) {
                smallest = step;
            }
        }
        return smallest;
    }
}
