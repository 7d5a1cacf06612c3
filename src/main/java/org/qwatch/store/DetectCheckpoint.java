package org.qwatch.store;

import java.util.List;
import org.qwatch.model.event.Event;
import org.qwatch.stage.detect.Detector;

/** A detector, and the catalogue's events whose waves it has yet to cut. */
public record DetectCheckpoint(Detector.State detector, List<Event> listed) {}
