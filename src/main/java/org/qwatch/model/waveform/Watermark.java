package org.qwatch.model.waveform;

/**
 * The feed's word on data time, given to every detector alike. It alone moves the stages' clocks.
 *
 * @param startUs when the volcano's data began; a default baseline counts from here
 * @param throughUs every record that starts before this has been delivered; one that still comes is late
 * @param idle the data have ended, at least for now, at {@code throughUs}: stages finish all that is pending
 */
public record Watermark(long startUs, long throughUs, boolean idle) {
    /** One station alone this long before all other data has lost its clock, and does not set the start. */
    public static final long STRAY_US = 30 * Time.DAY;
}
