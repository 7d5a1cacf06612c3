/** The second stage: from all stations' onsets to located events, each with the waveforms to measure. */
package org.qwatch.stage.locate;
