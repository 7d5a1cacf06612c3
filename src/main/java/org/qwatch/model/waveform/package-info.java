/** Ground motion as recorded: channels, runs of samples, cuts and data time. */
package org.qwatch.model.waveform;
