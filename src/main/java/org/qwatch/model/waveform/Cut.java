package org.qwatch.model.waveform;

import java.util.List;

/**
 * A stretch of one sensor's record, with its components on one time base.
 *
 * @param horizontals none, or two
 */
public record Cut(long startUs, double rateHz, Component vertical, List<Component> horizontals) {
    /**
     * One component's counts, NaN where missing.
     *
     * @param clipLevels the levels at which the channel is known to clip
     */
    public record Component(ChannelId channel, float[] samples, ClipLevels clipLevels) {}

    /** Returns the index of the sample nearest a time, which may lie outside the cut. */
    public int index(long timeUs) {
        return (int) Math.round(Time.seconds(timeUs - startUs) * rateHz);
    }

    public long timeUs(int index) {
        return startUs + Time.micros(index / rateHz);
    }

    /** Returns the number of samples in a span. */
    public int count(double seconds) {
        return (int) Math.round(seconds * rateHz);
    }

    public int length() {
        return vertical.samples().length;
    }

    /** Returns the cut without its samples. */
    public Cut emptied() {
        return new Cut(
                startUs, rateHz, new Component(vertical.channel(), new float[0], vertical.clipLevels()), List.of());
    }

    public long endUs() {
        return timeUs(length());
    }
}
