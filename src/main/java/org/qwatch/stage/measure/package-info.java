/** The third stage: from an event's waveforms to t* on each path, its corner frequency, and second opinions. */
package org.qwatch.stage.measure;
