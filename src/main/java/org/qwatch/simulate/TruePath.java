package org.qwatch.simulate;

import org.qwatch.model.earth.LayeredModel;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Ray;
import org.qwatch.model.earth.VelocityModel;

/**
 * What really happens to one phase on its way to one station.
 *
 * @param cornerHz as seen from that station
 */
public record TruePath(Quake quake, String station, Phase phase, double travelS, double tstarS, double cornerHz) {
    /** The volcano is faster than the model that the monitor is given, and more so for S. */
    private static final double P_SLOWNESS = 0.97;

    private static final double S_SLOWNESS = 0.95;
    static final double QP_OVER_QS = 1.3;
    private static final double LOSSY_BODY_INVERSE_Q = 0.04;
    private static final VelocityModel MODEL =
            new LayeredModel(SierraNegra.VELOCITY, LayeredModel.Interpolation.LAYERS);

    static TruePath of(Plan plan, Quake quake, SimulatedStation simulatedStation, Phase phase) {
        Ray ray = MODEL.ray(phase, quake.source(), simulatedStation.point);
        boolean p = phase == Phase.P;
        if (plan.scenario().isIdeal()) {
            double tstarS = plan.random(3, quake.number(), simulatedStation.index, p ? 0 : 1)
                    .nextDouble(0.005, 0.08);
            return new TruePath(quake, simulatedStation.station.id(), phase, ray.seconds(), tstarS, quake.cornerHz());
        }
        VolcanoGeometry edifice = simulatedStation.edifice;
        double body =
                plan.bodyChange(quake.originUs()) + (plan.scenario() == Scenario.MIGRATION ? LOSSY_BODY_INVERSE_Q : 0);
        double tstarS = (p ? 1 : QP_OVER_QS)
                * (SierraNegra.BACKGROUND_INVERSE_Q * ray.seconds()
                        + body * edifice.body().secondsInside(ray)
                        + edifice.patches().stream()
                                .mapToDouble(patch ->
                                        patch.inverseQ() * patch.shape().secondsInside(ray))
                                .sum()
                        + simulatedStation.groundTstarS(quake.originUs()));
        double fromRupture = Math.toRadians(quake.source().azimuthDeg(simulatedStation.point))
                - plan.random(4, plan.under(Scenario.DIRECTIVITY, quake.originUs()) ? 1 : quake.mechanism())
                        .nextDouble(2 * Math.PI);
        double level = quake.source().horizontalKm(simulatedStation.point)
                / quake.source().distanceKm(simulatedStation.point);
        double travelS = ray.seconds() * (p ? P_SLOWNESS : S_SLOWNESS) * plan.slowness(quake.originUs())
                + simulatedStation.delayS * (p ? 1 : 1.7)
                + simulatedStation.clockS(quake.originUs());
        return new TruePath(
                quake,
                simulatedStation.station.id(),
                phase,
                travelS,
                tstarS,
                quake.cornerHz() / (1 - quake.directivity() * level * Math.cos(fromRupture)));
    }
}
