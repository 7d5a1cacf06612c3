/** The first stage: from each sensor's samples to onsets with their cuts of waveform, and ten-minute levels. */
package org.qwatch.stage.detect;
