package org.qwatch.detect;

import org.qwatch.waveform.Watermark;

/** A detector has sent all that a watermark completes. */
public record Progress(Watermark watermark) implements Detection {}
