package org.qwatch.model.event;

import java.util.List;
import java.util.function.UnaryOperator;
import org.qwatch.model.waveform.Cut;

/** An event and its waveforms, one sensor to a station, nearest first. */
public record Observation(Event event, List<Recording> recordings) {
    public Observation withCuts(UnaryOperator<Cut> replace) {
        return new Observation(
                event,
                recordings.stream()
                        .map(each -> each.with(replace.apply(each.cut())))
                        .toList());
    }
}
