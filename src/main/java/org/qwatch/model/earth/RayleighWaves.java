package org.qwatch.model.earth;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.qwatch.numerics.Stats;

/**
 * The fundamental Rayleigh mode of flat elastic layers over a half-space.
 *
 * <p>Two motions decay in the half-space. Their 2 × 2 minors, which unlike the motions themselves lose no digits in
 * thick layers (Dunkin 1965), are carried up to the surface, where the minor of the two tractions must vanish. In terms
 * of the P and S potentials φ and ψ, with depth in units of 1/k, g = 2μ and t = 2μ − ρc²:
 *
 * <pre>
 * horizontal motion = φ + ψ′    normal traction = tφ + gψ′    φ″ = (1 − c²/Vp²) φ
 * vertical motion   = ψ + φ′    shear traction  = tψ + gφ′    ψ″ = (1 − c²/Vs²) ψ
 * </pre>
 */
public final class RayleighWaves {
    /** The relative step of the search for the slowest root. Two modes closer than this would both be missed. */
    private static final double SEARCH_STEP = 0.01;

    /** Group velocity is dω/dk between frequencies this share above and below. */
    private static final double FREQUENCY_STEP = 0.002;

    private static final double NUDGE = 1e-5;

    /** One layer. The last is the half-space, whatever its thickness. */
    public record Layer(double thicknessKm, double vpKmS, double vsKmS, double densityGCm3) {
        /** Takes the density from Vp, by Brocher's (2005) fit to the Nafe–Drake curve. */
        public static Layer ofRock(double thicknessKm, double vpKmS, double vsKmS) {
            double v = Stats.clamp(vpKmS, 1.5, 8.5);
            return new Layer(
                    thicknessKm,
                    vpKmS,
                    vsKmS,
                    v * (1.6612 + v * (-0.4721 + v * (0.0671 + v * (-0.0043 + v * 0.000106)))));
        }

        Layer scaled(double p, double s) {
            double denser = ofRock(0, p * vpKmS, 0).densityGCm3 / ofRock(0, vpKmS, 0).densityGCm3;
            return new Layer(thicknessKm, p * vpKmS, s * vsKmS, denser * densityGCm3);
        }
    }

    /** The two solutions of f″ = ν² f across a layer, divided by their growth, of which {@code scale} is the inverse. */
    private record Across(double cosh, double sinhOverNu, double nuSinh, double scale) {
        static Across of(double nuSquared, double thickness) {
            double nu = Math.max(1e-7, Math.sqrt(Math.abs(nuSquared)));
            if (nuSquared < 0) {
                double sin = Math.sin(nu * thickness);
                return new Across(Math.cos(nu * thickness), sin / nu, -nu * sin, 1);
            }
            double scale = Math.exp(-nu * thickness);
            double sinh = (1 - scale * scale) / 2;
            return new Across(1 - sinh, sinh / nu, nu * sinh, scale);
        }
    }

    private final Layer[] layers;
    private final double[] omegas;
    private final double[] speedsKmS = new double[2];

    /** Solves for one period. Velocities are NaN if the half-space is too slow to hold the wave. */
    public RayleighWaves(List<Layer> layers, double periodS) {
        this.layers = layers.toArray(Layer[]::new);
        double omega = 2 * Math.PI / periodS;
        omegas = new double[] {omega * (1 - FREQUENCY_STEP), omega * (1 + FREQUENCY_STEP)};
        speedsKmS[0] = root(
                omegas[0], 0.8 * layers.stream().mapToDouble(Layer::vsKmS).min().orElseThrow());
        speedsKmS[1] = root(omegas[1], (1 - 3 * SEARCH_STEP) * speedsKmS[0]);
    }

    public double phaseKmS() {
        return (speedsKmS[0] + speedsKmS[1]) / 2;
    }

    public double groupKmS() {
        return group(speedsKmS[0], speedsKmS[1]);
    }

    /** Returns ∂ ln U / ∂ ln V for each layer's Vp, with its density, or Vs. Each root moves by one Newton step. */
    public double[] groupKernel(Phase phase) {
        double[] values = new double[2];
        double[] slopes = new double[2];
        for (int side = 0; side < 2; side++) {
            double c = speedsKmS[side];
            values[side] = traction(layers, omegas[side], c);
            slopes[side] = (traction(layers, omegas[side], c * (1 + NUDGE)) - values[side]) / (c * NUDGE);
        }
        double[] kernel = new double[layers.length];
        double[] moved = new double[2];
        for (int i = 0; i < layers.length; i++) {
            Layer[] changed = layers.clone();
            changed[i] = phase == Phase.P ? layers[i].scaled(1 + NUDGE, 1) : layers[i].scaled(1, 1 + NUDGE);
            Arrays.setAll(
                    moved,
                    side -> speedsKmS[side]
                            - (traction(changed, omegas[side], speedsKmS[side]) - values[side]) / slopes[side]);
            kernel[i] = (group(moved[0], moved[1]) / groupKmS() - 1) / NUDGE;
        }
        return kernel;
    }

    private double group(double lowerKmS, double higherKmS) {
        return (omegas[1] - omegas[0]) / (omegas[1] / higherKmS - omegas[0] / lowerKmS);
    }

    private double root(double omega, double fromKmS) {
        double mostKmS = layers[layers.length - 1].vsKmS() * (1 - 10 * NUDGE);
        double low = fromKmS;
        double atLow = traction(layers, omega, low);
        while (low < mostKmS) {
            double high = Math.min(mostKmS, low * (1 + SEARCH_STEP));
            double atHigh = traction(layers, omega, high);
            if (Math.signum(atLow) * Math.signum(atHigh) <= 0) {
                return new BrentSolver(1e-14, 1e-12, 0).solve(500, c -> traction(layers, omega, c), low, high);
            }
            low = high;
            atLow = atHigh;
        }
        return Double.NaN;
    }

    /** Returns the minor of the tractions at the surface, for a phase velocity c. Names pair φ (f) with ψ (s); d is a prime. */
    private static double traction(Layer[] layers, double omega, double c) {
        Layer below = layers[layers.length - 1];
        double p = Math.sqrt(1 - Stats.square(c / below.vpKmS()));
        double s = Math.sqrt(1 - Stats.square(c / below.vsKmS()));
        double fS = 1;
        double fDs = -s;
        double dfS = -p;
        double dfDs = p * s;
        // The minor of φ with φ′ always equals that of ψ′ with ψ.
        double fDf = 0;
        double g = 2 * below.densityGCm3() * Stats.square(below.vsKmS());
        double t = g - below.densityGCm3() * c * c;
        for (int i = layers.length - 2; i >= 0; i--) {
            Layer layer = layers[i];
            double inertia = layer.densityGCm3() * c * c;
            double newG = 2 * layer.densityGCm3() * Stats.square(layer.vsKmS());
            double newT = newG - inertia;
            // This matrix keeps motion and traction continuous across the interface.
            double n00 = (newG - t) / inertia;
            double n01 = (newG - g) / inertia;
            double n10 = (t - newT) / inertia;
            double n11 = (g - newT) / inertia;
            double determinant = n00 * n11 - n01 * n10;
            double d00 = n00 * n00 * fS + 2 * n00 * n01 * fDf - n01 * n01 * dfDs;
            double d11 = n11 * n11 * dfDs - 2 * n10 * n11 * fDf - n10 * n10 * fS;
            double d01 = determinant * fDs;
            double d10 = determinant * dfS;
            fDf = n00 * n10 * fS + (n00 * n11 + n01 * n10) * fDf - n01 * n11 * dfDs;

            double thickness = layer.thicknessKm() * omega / c;
            Across a = Across.of(1 - Stats.square(c / layer.vpKmS()), thickness);
            Across b = Across.of(1 - Stats.square(c / layer.vsKmS()), thickness);
            double e00 = a.cosh() * d00 - a.sinhOverNu() * d10;
            double e01 = a.cosh() * d01 - a.sinhOverNu() * d11;
            double e10 = a.cosh() * d10 - a.nuSinh() * d00;
            double e11 = a.cosh() * d11 - a.nuSinh() * d01;
            fS = b.cosh() * e00 - b.sinhOverNu() * e01;
            fDs = b.cosh() * e01 - b.nuSinh() * e00;
            dfS = b.cosh() * e10 - b.sinhOverNu() * e11;
            dfDs = b.cosh() * e11 - b.nuSinh() * e10;
            fDf *= a.scale() * b.scale();
            g = newG;
            t = newT;
        }
        return t * t * fS + 2 * t * g * fDf - g * g * dfDs;
    }
}
