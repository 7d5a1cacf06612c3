package org.qwatch.model.event;

import org.qwatch.model.waveform.Cut;
import java.util.function.UnaryOperator;
import java.util.List;

/** An event and its waveforms, one sensor to a station, nearest first. */
public record Observation(Event event, List<Recording> recordings) {
    public Observation withCuts(UnaryOperator<Cut> replace) {
        return new Observation(event, recordings.stream().map(each -> each.with(replace.apply(each.cut()))).toList());
    }
}
