package org.qwatch.model.event;

import java.util.List;

/** An event and its waveforms, one sensor to a station, nearest first. */
public record Observation(Event event, List<Recording> recordings) {}
