package org.qwatch.study.distant;

import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.qwatch.numerics.Band;
import org.qwatch.numerics.Fourier;
import org.qwatch.numerics.Stats;

/**
 * Relative t* by waveform matching (Adams 2009, section 2.2.3). The stack goes through Futterman's (1962) operator,
 *
 * <pre>exp(-π f t*  +  2i f t* ln(f / f₀)  -  2πi f delay)</pre>
 *
 * and the t*, delay and gain that best fit a window of the station's trace are found by Gauss–Newton steps. The window
 * is cut after the operator has acted, so it may be as short as one swing. The monitor's match, on spectra at whole
 * hertz of windows already cut, cannot do that.
 */
final class PulseMatch {
    private static final int MOST_STEPS = 20;

    /** The window follows the delay for so many steps, and then stays so that the fit can settle. */
    private static final int FOLLOWING_STEPS = 4;

    private static final double LEAST_CORRELATION = 0.85;

    /** The operator may amplify the top of the band by no more than e to this power. */
    private static final double MOST_GAIN = 6;

    private final double[] spectrum;
    private final FirstPulse pulse;
    private final double top;
    private final double[] loss;
    private final double[] turn;

    PulseMatch(double[] stack, FirstPulse pulse, Band band) {
        this.pulse = pulse;
        top = band.highHz();
        spectrum = stack.clone();
        Fourier.forward(spectrum);
        double reference = 1 / (3.0 * pulse.rise());
        loss = new double[(int) (ArrayTrace.LENGTH * Math.min(0.49, 4 * top))];
        turn = new double[loss.length];
        for (int bin = 1; bin < loss.length; bin++) {
            double f = bin / (double) ArrayTrace.LENGTH;
            // Above the band there is only noise, which a negative t* must not raise without end.
            loss[bin] = -Math.PI * (Math.min(f, 1.5 * top) - reference);
            turn[bin] = 2 * f * Math.log(f / reference);
        }
    }

    /** Fits the window from one and a half rises before the peak to some rises after it. */
    RelativeEstimate fit(Alignment.Aligned station, double risesAfter) {
        double[] trace = station.moved();
        int length = pulse.at(risesAfter) - pulse.at(-1.5);
        int from = pulse.at(-1.5);
        double tstar = 0;
        double delay = 0;
        for (int step = 0; step < MOST_STEPS; step++) {
            from = step <= FOLLOWING_STEPS ? pulse.at(-1.5) + (int) Math.round(delay) : from;
            RealMatrix columns = columns(tstar, delay, from, length);
            RealVector data = new ArrayRealVector(trace, from, length);
            DecompositionSolver solver = new QRDecomposition(columns.transpose().multiply(columns), 1e-14).getSolver();
            if (!solver.isNonSingular()
                    || from + length + station.lag() > station.trace().to()) {
                break;
            }
            RealVector shares = solver.solve(columns.preMultiply(data));
            double gain = shares.getEntry(0);
            double most = pulse.rise() / 4.0;
            tstar += Stats.clamp(shares.getEntry(1) / Math.abs(gain), -most, most);
            delay += Stats.clamp(shares.getEntry(2) / Math.abs(gain), -most, most);
            if (!(Math.abs(delay) < 2 * pulse.rise()
                    && tstar < 4 * pulse.rise()
                    && -Math.PI * top * tstar < MOST_GAIN)) {
                break;
            } else if (step >= FOLLOWING_STEPS && Math.abs(shares.getEntry(1) / gain) < 1e-3 * pulse.rise()) {
                if (data.cosine(columns.getColumnVector(0)) < LEAST_CORRELATION) {
                    break;
                }
                // Noise is as smooth as the signal, so about one sample in a rise is independent, and the fit takes up
                // half of it.
                double misfit = 2 * Stats.square(data.getDistance(columns.operate(shares))) / length;
                double noise = station.trace().power(from - 10 * ArrayTrace.UNIT, from + (int) station.lag())
                        / Stats.square(station.gain());
                return new RelativeEstimate(
                        tstar,
                        Math.sqrt(Math.max(misfit, noise)
                                        * pulse.rise()
                                        * solver.getInverse().getEntry(1, 1))
                                / gain);
            }
        }
        return RelativeEstimate.NONE;
    }

    /** Returns the model in a window, and its derivatives by t* and by delay. */
    private RealMatrix columns(double tstar, double delay, int from, int length) {
        double[][] waves = new double[3][ArrayTrace.LENGTH];
        for (int bin = 1; bin < loss.length; bin++) {
            double late = -2 * Math.PI * bin / ArrayTrace.LENGTH;
            Complex model = new Complex(tstar * loss[bin], tstar * turn[bin] + delay * late)
                    .exp()
                    .multiply(new Complex(spectrum[2 * bin], spectrum[2 * bin + 1]));
            Complex[] values = {
                model, model.multiply(new Complex(loss[bin], turn[bin])), model.multiply(new Complex(0, late))
            };
            for (int k = 0; k < waves.length; k++) {
                waves[k][2 * bin] = values[k].getReal();
                waves[k][2 * bin + 1] = values[k].getImaginary();
            }
        }
        RealMatrix columns = new Array2DRowRealMatrix(length, waves.length);
        for (int k = 0; k < waves.length; k++) {
            Fourier.inverse(waves[k]);
            columns.setColumn(k, Arrays.copyOfRange(waves[k], from, from + length));
        }
        return columns;
    }
}
