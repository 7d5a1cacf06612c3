package org.qwatch.pipeline;

import java.util.function.Supplier;
import org.qwatch.detect.DetectSettings;
import org.qwatch.earth.Volcano;
import org.qwatch.locate.LocateSettings;
import org.qwatch.measure.MeasureSettings;
import org.qwatch.measure.Methods;
import org.qwatch.monitor.MonitorSettings;
import org.qwatch.network.Network;

/**
 * Everything that decides a result, other than the waveforms.
 *
 * @param network gives the current metadata, which a live monitor reloads
 */
public record Science(
        Volcano volcano,
        Supplier<Network> network,
        DetectSettings detect,
        LocateSettings locate,
        MeasureSettings measure,
        Methods methods,
        MonitorSettings monitor) {}
