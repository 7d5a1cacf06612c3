package org.qwatch.format.metadata;

import edu.sc.seis.seisFile.fdsnws.stationxml.BaseFilterType;
import edu.sc.seis.seisFile.fdsnws.stationxml.Coefficients;
import edu.sc.seis.seisFile.fdsnws.stationxml.FIR;
import edu.sc.seis.seisFile.fdsnws.stationxml.FloatType;
import edu.sc.seis.seisFile.fdsnws.stationxml.PoleZero;
import edu.sc.seis.seisFile.fdsnws.stationxml.PolesZeros;
import edu.sc.seis.seisFile.fdsnws.stationxml.ResponseList;
import edu.sc.seis.seisFile.fdsnws.stationxml.ResponseListElement;
import edu.sc.seis.seisFile.fdsnws.stationxml.ResponseStage;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.metadata.Stages.Variable;
import org.qwatch.model.network.Response.Stage;

/** Turns the filter of one StationXML stage into its transfer function. */
final class Filters {
    private static final double NORMALISATION_TOLERANCE = 0.05;

    private Filters() {}

    /** Returns the stage's shape at any scale, or null where it is only a gain. */
    static @Nullable Stage shape(
            ResponseStage stage, double inputRateHz, double channelRateHz, Consumer<String> warnings)
            throws UnusableResponseException {
        BaseFilterType filter = stage.getResponseItem();
        if (filter == null) {
            return null;
        } else if (filter instanceof PolesZeros roots) {
            return roots(stage, inputRateHz, roots, warnings);
        } else if (filter instanceof Coefficients ratio) {
            double[] above = values(ratio.getNumeratorList());
            double[] below = values(ratio.getDenominatorList());
            return above.length <= 1 && below.length <= 1
                    ? null
                    : new Stages.Ratio(variable(stage, inputRateHz, ratio.getCfTransferType()), above, below);
        } else if (filter instanceof FIR fir) {
            double[] taps = taps(stage, fir);
            return taps.length <= 1
                    ? null
                    : new Stages.Ratio(variable(stage, inputRateHz, "DIGITAL"), taps, new double[0]);
        } else if (filter instanceof ResponseList list) {
            return listed(stage, list, channelRateHz);
        }
        throw new UnusableResponseException(name(stage) + " is a polynomial, which has no frequency response");
    }

    static String name(ResponseStage stage) {
        return "stage " + stage.getNumber();
    }

    private static @Nullable Stage roots(
            ResponseStage stage, double inputRateHz, PolesZeros given, Consumer<String> warnings)
            throws UnusableResponseException {
        if (given.getPoleList().isEmpty() && given.getZeroList().isEmpty()) {
            return null;
        }
        Variable variable = variable(stage, inputRateHz, given.getPzTransferType());
        Stages.Roots roots = new Stages.Roots(variable, complex(given.getZeroList()), complex(given.getPoleList()));
        if (variable.digital()) {
            return roots;
        }
        if (roots.poles().stream().anyMatch(pole -> pole.getReal() > 0)) {
            warnings.accept(name(stage) + " has a pole with a positive real part; check its sign");
        }
        double factor = Math.abs(given.getNormalizationFactor());
        double atHz = given.getNormalizationFreq();
        double level = factor * roots.at(atHz).abs();
        if (level > 0 && Double.isFinite(level) && Math.abs(level - 1) > NORMALISATION_TOLERANCE) {
            Variable other = variable.equals(Variable.HERTZ) ? Variable.RADIANS : Variable.HERTZ;
            double otherLevel = factor
                    * new Stages.Roots(other, roots.zeros(), roots.poles())
                            .at(atHz)
                            .abs();
            if (Math.abs(otherLevel - 1) < NORMALISATION_TOLERANCE) {
                throw new UnusableResponseException(
                        name(stage) + " has a normalisation factor that fits its poles only if hertz and"
                                + " radians per second were mixed up");
            }
            warnings.accept(String.format(
                    Locale.ROOT,
                    "%s has a normalisation factor %.3g times what its poles and zeros need; it is recomputed",
                    name(stage),
                    level));
        }
        return roots;
    }

    /** A symmetric filter lists its first half, with the centre tap when it has one. */
    private static double[] taps(ResponseStage stage, FIR fir) throws UnusableResponseException {
        List<Float> listed = fir.getNumeratorCoefficientList();
        int length = switch (String.valueOf(fir.getSymmetry()).toUpperCase(Locale.ROOT)) {
            case "NONE" -> listed.size();
            case "EVEN" -> 2 * listed.size();
            case "ODD" -> Math.max(0, 2 * listed.size() - 1);
            default ->
                throw new UnusableResponseException(name(stage) + " does not say whether its FIR filter is symmetric");
        };
        return IntStream.range(0, length)
                .mapToDouble(k -> listed.get(k < listed.size() ? k : length - 1 - k))
                .toArray();
    }

    private static Stage listed(ResponseStage stage, ResponseList list, double channelRateHz)
            throws UnusableResponseException {
        NavigableMap<Double, ResponseListElement> points = new TreeMap<>();
        for (ResponseListElement point : list.getResponseElements()) {
            if (point.getFrequency().getValue() > 0 && point.getAmplitude().getValue() > 0) {
                points.put((double) point.getFrequency().getValue(), point);
            }
        }
        if (points.size() < 2 || points.firstKey() > 2 || points.lastKey() < 0.35 * channelRateHz) {
            throw new UnusableResponseException(name(stage) + " lists values that do not span 2 Hz to 0.7 Nyquist");
        }
        return new Stages.Listed(
                points.keySet().stream().mapToDouble(Double::doubleValue).toArray(),
                values(points.values().stream()
                        .map(ResponseListElement::getAmplitude)
                        .toList()),
                values(points.values().stream()
                        .map(ResponseListElement::getPhase)
                        .toList()));
    }

    private static Variable variable(ResponseStage stage, double inputRateHz, @Nullable String type)
            throws UnusableResponseException {
        String spelt = String.valueOf(type).toUpperCase(Locale.ROOT);
        if (spelt.contains("RADIANS")) {
            return Variable.RADIANS;
        } else if (spelt.contains("HERTZ")) {
            return Variable.HERTZ;
        } else if (!spelt.contains("DIGITAL")) {
            throw new UnusableResponseException(name(stage) + " has no known type of transfer function");
        } else if (!(inputRateHz > 0)) {
            throw new UnusableResponseException(
                    name(stage) + " is digital but gives no input sample rate, and its neighbours imply none");
        }
        return Variable.sampledAt(inputRateHz);
    }

    private static double[] values(List<FloatType> numbers) {
        return numbers.stream().mapToDouble(FloatType::getValue).toArray();
    }

    private static List<Complex> complex(List<? extends PoleZero> roots) {
        return roots.stream()
                .map(root -> new Complex(root.getReal(), root.getImaginary()))
                .toList();
    }
}
