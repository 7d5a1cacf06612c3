package org.qwatch.simulate;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Fourier;
import org.qwatch.numerics.Sinc;

/**
 * One earthquake at one station, in counts. Each wave is a train of spikes, the direct one and its coda, convolved with the
 * source, a causal attenuation operator (Futterman 1962), the site and the instrument. Half of a coda's energy is the same
 * for all earthquakes within about a kilometre, and so does not average away.
 */
final class Seismogram {
    static final double RATE_HZ = 100;
    static final int LENGTH = 4096;

    /** The late coda has Qc equal to this times frequency, so that all frequencies decay alike. */
    static final double CODA_Q_PER_HZ = 25;

    /** About the body's share of the volume that the coda fills in its first 15 s. */
    private static final double CODA_SHARE_IN_BODY = 0.06;

    /** The share of a family's coda energy that differs every time, and the distance over which the rest does. */
    private static final double UNREPEATED = 0.03;

    private static final double DECORRELATION_KM = 0.2;

    private static final int CODA_PARTS = 6;
    private static final double CODA_ENERGY = 0.5;
    private static final double CODA_DECAY_S = 0.35;
    private static final double DENSITY_KG_M3 = 2600;
    private static final double P_SPEED_M_S = 5240;

    /** Per bin, the phase that a second of t* adds. Nothing arrives ahead of the highest frequency. */
    private static final double[] DISPERSION = IntStream.range(0, LENGTH / 2)
            .mapToDouble(bin -> bin == 0 ? 0 : 2 * hz(bin) * Math.log(hz(bin) / RATE_HZ))
            .toArray();

    private final Plan plan;
    private final Quake quake;
    private final SimulatedStation simulatedStation;
    private final double originS;
    private final double[][] spectra;
    private final SplittableRandom random;

    private Seismogram(Plan plan, Quake quake, SimulatedStation simulatedStation, long startUs) {
        this.plan = plan;
        this.quake = quake;
        this.simulatedStation = simulatedStation;
        originS = Time.seconds(quake.originUs() - startUs);
        spectra = new double[simulatedStation.channels().size()][LENGTH];
        random = plan.random(5, quake.number(), simulatedStation.index);
    }

    /** Returns the components from a time shortly before the origin. */
    static double[][] of(Plan plan, Quake quake, SimulatedStation simulatedStation, long startUs) {
        return new Seismogram(plan, quake, simulatedStation, startUs).make();
    }

    static double hz(int bin) {
        return bin * RATE_HZ / LENGTH;
    }

    private double[][] make() {
        SplittableRandom mechanism = plan.random(6, quake.mechanism(), simulatedStation.index);
        double km = quake.source().distanceKm(simulatedStation.point);
        double plateau = 2 * quake.momentNm() / (4 * Math.PI * DENSITY_KG_M3 * Math.pow(P_SPEED_M_S, 3) * 1000 * km);
        double azimuth = Math.toRadians(quake.source().azimuthDeg(simulatedStation.point));
        // Slow rock at the surface bends every ray toward the vertical.
        double sin = 0.6 * quake.source().horizontalKm(simulatedStation.point) / km;
        double cos = Math.sqrt(1 - sin * sin);
        double twist = mechanism.nextDouble(2 * Math.PI);
        double radial = Math.cos(twist) * cos;
        double[] pMotion = {cos, sin * Math.cos(azimuth), sin * Math.sin(azimuth)};
        double[] sMotion = {
            -Math.cos(twist) * sin,
            radial * Math.cos(azimuth) - Math.sin(twist) * Math.sin(azimuth),
            radial * Math.sin(azimuth) + Math.sin(twist) * Math.cos(azimuth)
        };
        TruePath p = TruePath.of(plan, quake, simulatedStation, Phase.P);
        TruePath s = TruePath.of(plan, quake, simulatedStation, Phase.S);
        double sPlateau = 5 * plateau * mechanism.nextDouble(0.4, 0.85);
        add(p, plateau * mechanism.nextDouble(0.3, 0.8) * (mechanism.nextBoolean() ? 1 : -1), trains(p, pMotion));
        add(s, sPlateau, trains(s, sMotion));
        if (!plan.scenario().isIdeal() && quake.resonanceQ() == 0) {
            addLateCoda(s, 0.04 * plateau * km);
        }
        for (double[] spectrum : spectra) {
            Fourier.inverse(spectrum);
        }
        return spectra;
    }

    /** Returns each component's spikes from the arrival on. */
    private double[][] trains(TruePath path, double[] motion) {
        double[][] trains = new double[spectra.length][LENGTH];
        Point source = quake.source();
        DoubleSupplier scattered = scattering(path.phase() == Phase.P ? 0 : 1);
        SplittableRandom lasting = plan.random(
                7,
                simulatedStation.index,
                path.phase() == Phase.P ? 0 : 1,
                Math.round(source.eastKm()),
                Math.round(source.northKm()),
                Math.round(source.depthKm()));
        boolean coda = plan.scenario() != Scenario.CLEAN && quake.resonanceQ() == 0;
        double first = Math.sqrt(CODA_ENERGY / (CODA_DECAY_S * RATE_HZ));
        for (int component = 0; component < trains.length; component++) {
            trains[component][0] = motion[component];
            double share = component == 0 && path.phase() == Phase.P ? motion[0] : path.phase() == Phase.P ? 0.4 : 0.6;
            for (int i = 2; coda && i < 6 * CODA_DECAY_S * RATE_HZ; i++) {
                trains[component][i] = share
                        * first
                        * Math.exp(-(i - 2) / (CODA_DECAY_S * RATE_HZ))
                        * (quake.repeats()
                                ? Math.sqrt(2) * scattered.getAsDouble()
                                : scattered.getAsDouble() + lasting.nextGaussian());
            }
        }
        return trains;
    }

    /**
     * The late coda owes nothing to the direct ray or the distance. It spends a share of its time in the body, so a rise in
     * 1/Q there damps each part of it by its lapse time.
     */
    private void addLateCoda(TruePath s, double plateau) {
        double[][] trains = lateCoda(s.travelS());
        double inverseQ = CODA_SHARE_IN_BODY * simulatedStation.nearbyChange(quake.originUs());
        for (int part = 0; part < (inverseQ == 0 ? 1 : CODA_PARTS); part++) {
            double[][] piece = new double[trains.length][];
            double middle = part * LENGTH / (CODA_PARTS - 1.0);
            for (int component = 0; component < trains.length; component++) {
                piece[component] = trains[component].clone();
                for (int i = 0; inverseQ != 0 && i < LENGTH; i++) {
                    piece[component][i] *= Math.max(0, 1 - Math.abs(i - middle) * (CODA_PARTS - 1) / LENGTH);
                }
            }
            double tstarS = 0.02 + inverseQ * (s.travelS() + middle / RATE_HZ);
            add(new TruePath(quake, s.station(), Phase.S, s.travelS(), tstarS, quake.cornerHz()), plateau, piece);
        }
    }

    private double[][] lateCoda(double travelS) {
        double[][] trains = new double[spectra.length][LENGTH];
        DoubleSupplier scattered = scattering(2);
        int length = (int) (LENGTH - (travelS + 3) * RATE_HZ);
        for (int i = 0; i < length; i++) {
            double lapseS = travelS + i / RATE_HZ;
            double envelope = Math.min(1, i / RATE_HZ) * Math.exp(-Math.PI * lapseS / CODA_Q_PER_HZ) / lapseS;
            for (double[] train : trains) {
                train[i] = envelope * scattered.getAsDouble();
            }
        }
        return trains;
    }

    /** Returns the spikes of one part of the coda. A family's are nearly the same each time, and turn as its source moves. */
    private DoubleSupplier scattering(int part) {
        if (!quake.repeats()) {
            return random::nextGaussian;
        }
        SplittableRandom shared = plan.random(11, quake.mechanism(), simulatedStation.index, part);
        double turn = quake.source().eastKm() / DECORRELATION_KM;
        double cos = Math.sqrt(1 - UNREPEATED) * Math.cos(turn);
        double sin = Math.sqrt(1 - UNREPEATED) * Math.sin(turn);
        return () -> cos * shared.nextGaussian()
                + sin * shared.nextGaussian()
                + Math.sqrt(UNREPEATED) * random.nextGaussian();
    }

    private void add(TruePath path, double plateau, double[][] trains) {
        double slowness = plan.slowness(quake.originUs());
        if (slowness != 1) {
            Arrays.setAll(trains, i -> Sinc.forStep(1).read(trains[i], 0, 1 / slowness, LENGTH));
        }
        for (double[] train : trains) {
            Fourier.forward(train);
        }
        Complex[] transfer = simulatedStation.transfer(quake.originUs());
        double sharp = Math.sqrt(2) + (2 - Math.sqrt(2)) * quake.bruneShare();
        double damping = quake.resonanceQ() > 0 ? 1 / quake.resonanceQ() : sharp;
        for (int bin = 1; bin < LENGTH / 2; bin++) {
            // A damped oscillator: Boatwright's spectrum at a damping of root 2, Brune's at 2, a ringing crack near 0.
            double ratio = hz(bin) / path.cornerHz();
            double along = 1 - ratio * ratio;
            double across = damping * ratio;
            double size = plateau
                    * RATE_HZ
                    * Math.exp(-Math.PI * hz(bin) * path.tstarS())
                    / (along * along + across * across);
            double phase = path.tstarS() * DISPERSION[bin] - 2 * Math.PI * hz(bin) * (originS + path.travelS());
            double cos = size * Math.cos(phase);
            double sin = size * Math.sin(phase);
            Complex wave = new Complex(cos * along + sin * across, sin * along - cos * across).multiply(transfer[bin]);
            for (int component = 0; component < trains.length; component++) {
                double real = trains[component][2 * bin];
                double imaginary = trains[component][2 * bin + 1];
                spectra[component][2 * bin] += wave.getReal() * real - wave.getImaginary() * imaginary;
                spectra[component][2 * bin + 1] += wave.getReal() * imaginary + wave.getImaginary() * real;
            }
        }
    }
}
