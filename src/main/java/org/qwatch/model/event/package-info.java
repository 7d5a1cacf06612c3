/** What the locate stage gives: earthquakes, each with the waveforms to measure. */
package org.qwatch.model.event;
