package org.qwatch.simulate;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.qwatch.model.earth.Point;
import org.qwatch.model.network.Station;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.numerics.Fourier;

/** A simulated station: its ground, its sensor over time, and the fixed part of its spectrum. */
final class SimulatedStation {
    /** The stations whose sensor is swapped or whose clock slips, and that are not lost, by their place in the list. */
    static final int SWAPPED = 2;

    private static final Set<Integer> SURVIVORS = Set.of(2, 6, 7, 8);
    private static final List<Seismometer> MIXED =
            List.of(Seismometer.BROADBAND, Seismometer.SHORT_PERIOD, Seismometer.ACCELEROMETER, Seismometer.GEOPHONE);

    final int index;
    final VolcanoGeometry edifice;
    final Station station;
    final Point point;
    private final double siteTstarS;
    final double delayS;
    final double noiseCounts;
    private final Plan plan;
    private final double resonanceHz;
    private final double resonanceGain;
    private final Map<Seismometer, Complex[]> transfers = new HashMap<>();

    SimulatedStation(int index, Plan plan, VolcanoGeometry edifice) {
        this.edifice = edifice;
        this.index = index;
        this.plan = plan;
        station = edifice.stations().get(index);
        point = SierraNegra.FRAME.point(station.location());
        SplittableRandom random = plan.random(2, index);
        double real = plan.scenario().isIdeal() ? 0 : 1;
        siteTstarS = real * random.nextDouble(0, 0.015);
        delayS = real * 0.03 * random.nextGaussian();
        resonanceHz = random.nextDouble(4, 18);
        resonanceGain = real * random.nextDouble(0.3, 1.5);
        noiseCounts = random.nextDouble(12, 30);
    }

    Seismometer sensor(long timeUs) {
        if (index == SWAPPED && (plan.under(Scenario.SWAP, timeUs) || plan.under(Scenario.SWAP_DOCUMENTED, timeUs))) {
            return Seismometer.DULL;
        }
        return plan.scenario().isIdeal() ? MIXED.get(index % MIXED.size()) : Seismometer.BROADBAND;
    }

    /** Returns what the station's clock adds to every arrival. */
    double clockS(long timeUs) {
        return index == SWAPPED && plan.under(Scenario.LATE_CLOCK, timeUs) ? 1.5 : 0;
    }

    /** Returns the t* of the ground beneath the station. */
    double groundTstarS(long timeUs) {
        double highestM = edifice.stations().stream()
                .mapToDouble(each -> each.location().elevationM())
                .max()
                .orElseThrow();
        double season = plan.scenario() == Scenario.SEASONS
                ? Math.sin(2 * Math.PI * (plan.daysChanged(timeUs) + 30) / 365.25)
                : 0;
        return siteTstarS + 0.004 * season * station.location().elevationM() / highestM;
    }

    /** Returns the rise in 1/Qs that scattered and surface waves around this station feel in full. */
    double nearbyChange(long timeUs) {
        return TruePath.QP_OVER_QS * plan.bodyChange(timeUs) * edifice.nearness(point);
    }

    boolean records(long timeUs) {
        return !plan.under(Scenario.STATIONS_LOST, timeUs) || SURVIVORS.contains(index);
    }

    /** Returns the channels: vertical, then north and east if the plan has them. */
    List<ChannelId> channels() {
        return (plan.horizontals() ? Stream.of("Z", "N", "E") : Stream.of("Z"))
                .map(component -> ChannelId.parse(
                        station.id() + ".00." + sensor(Plan.START_US).codePrefix() + component))
                .toList();
    }

    /** Returns, per bin, the way from displacement to counts: site resonance, sensor and anti-alias filter. */
    Complex[] transfer(long timeUs) {
        return transfers.computeIfAbsent(
                sensor(timeUs),
                sensor -> IntStream.range(0, Seismogram.LENGTH / 2)
                        .mapToObj(bin -> {
                            double hz = Seismogram.hz(bin);
                            double ratio = hz / resonanceHz;
                            Complex damping = new Complex(0, ratio / 3);
                            Complex site = damping.multiply(resonanceGain)
                                    .divide(damping.add(1 - ratio * ratio))
                                    .add(1);
                            double antiAlias =
                                    bin < Seismogram.LENGTH / 4 ? 1 : Fourier.tukey(bin, Seismogram.LENGTH / 2, 0.2);
                            return sensor.at(hz).multiply(site).multiply(new Complex(0, 2 * Math.PI * hz * antiAlias));
                        })
                        .toArray(Complex[]::new));
    }
}
