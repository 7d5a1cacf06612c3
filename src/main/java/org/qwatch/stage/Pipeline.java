package org.qwatch.stage;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.event.Event;
import org.qwatch.model.network.Network;
import org.qwatch.stage.change.ChangeState;
import org.qwatch.stage.change.Monitor;
import org.qwatch.stage.change.MonitorSettings;
import org.qwatch.stage.detect.DetectSettings;
import org.qwatch.stage.detect.Detector;
import org.qwatch.stage.locate.Associator;
import org.qwatch.stage.locate.Catalogue;
import org.qwatch.stage.locate.LocateSettings;
import org.qwatch.stage.measure.MeasureSettings;
import org.qwatch.stage.measure.Measurer;
import org.qwatch.stage.measure.Methods;

/**
 * Everything that decides a result, other than the waveforms, and the four stages made from it.
 *
 * @param network gives the current metadata, which a live monitor reloads
 */
public record Pipeline(
        Volcano volcano,
        Supplier<Network> network,
        DetectSettings detect,
        LocateSettings locate,
        MeasureSettings measure,
        Methods methods,
        MonitorSettings monitor,
        AlgorithmVersions versions) {
    public Pipeline(
            Volcano volcano,
            Supplier<Network> network,
            DetectSettings detect,
            LocateSettings locate,
            MeasureSettings measure,
            Methods methods,
            MonitorSettings monitor) {
        this(volcano, network, detect, locate, measure, methods, monitor, AlgorithmVersions.CURRENT);
    }

    public Detector detector(Detector.@Nullable State state) {
        return new Detector(new Detector.Rules(detect, network, methods.amplitudes(), null), state);
    }

    /** Takes the number of detectors that share the stations. */
    public Associator associator(int parts, Associator.@Nullable State state) {
        return new Associator(new Associator.Rules(volcano, network, detect, locate, null), parts, state);
    }

    public Measurer measurer() {
        return new Measurer(
                volcano,
                network,
                measure,
                methods,
                AlgorithmVersions.PROGRAM + "+" + measure.digest(versions.measure()));
    }

    public Monitor monitor(@Nullable ChangeState state) {
        return new Monitor(monitorRules(), state);
    }

    public Monitor.Rules monitorRules() {
        return new Monitor.Rules(volcano, network, measure, monitor);
    }

    public Catalogue catalogue(List<Event> events) {
        return new Catalogue(events, volcano, network, locate);
    }

    /** Returns a detector that cuts at a catalogue's arrivals and does not trigger. */
    public Detector detectorFor(Catalogue catalogue, Detector.@Nullable State state) {
        return new Detector(new Detector.Rules(detect, network, methods.amplitudes(), catalogue), state);
    }

    /** Returns an associator that takes a catalogue's events and does not search. */
    public Associator associatorFor(Catalogue catalogue, int parts, Associator.@Nullable State state) {
        return new Associator(new Associator.Rules(volcano, network, detect, locate, catalogue), parts, state);
    }
}
