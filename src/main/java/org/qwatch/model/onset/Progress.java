package org.qwatch.model.onset;

import org.qwatch.model.waveform.Watermark;

/** A detector has sent all that a watermark completes. */
public record Progress(Watermark watermark) implements Detection {}
