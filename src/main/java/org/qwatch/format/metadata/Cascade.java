package org.qwatch.format.metadata;

import edu.sc.seis.seisFile.fdsnws.stationxml.BaseFilterType;
import edu.sc.seis.seisFile.fdsnws.stationxml.Decimation;
import edu.sc.seis.seisFile.fdsnws.stationxml.GainSensitivity;
import edu.sc.seis.seisFile.fdsnws.stationxml.InstrumentSensitivity;
import edu.sc.seis.seisFile.fdsnws.stationxml.PolesZeros;
import edu.sc.seis.seisFile.fdsnws.stationxml.ResponseStage;
import edu.sc.seis.seisFile.fdsnws.stationxml.Unit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qwatch.format.text.TextFile;
import org.qwatch.model.network.Response;
import org.qwatch.model.network.Response.Stage;

/**
 * Multiplies a channel's stages into its response to velocity, and judges whether that can be believed. Each stage is
 * scaled to its stated gain at its stated frequency, which mends wrong normalisation factors and FIR filters that do
 * not sum to 1.
 */
final class Cascade {
    /** The stages may differ from the overall sensitivity by this ratio without a word. */
    private static final double CLOSE = 1.05;

    /** Beyond this ratio a stage is missing or wrong, and so may the shape be. */
    private static final double FAR = 2.5;

    private Cascade() {}

    /** Returns the response, or null after telling {@code warnings} why there is none. */
    static @Nullable Response response(
            edu.sc.seis.seisFile.fdsnws.stationxml.@Nullable Response given, double rateHz, Consumer<String> warnings) {
        if (given == null || (given.getResponseStageList().isEmpty() && given.getInstrumentSensitivity() == null)) {
            return null;
        }
        try {
            List<ResponseStage> stages = new ArrayList<>(given.getResponseStageList());
            stages.sort(Comparator.comparing(ResponseStage::getNumber));
            return multiply(stages, given.getInstrumentSensitivity(), rateHz, warnings);
        } catch (UnusableResponseException e) {
            warnings.accept("the response is not used and t* is uncalibrated: " + e.getMessage());
            return null;
        }
    }

    private static Response multiply(
            List<ResponseStage> stages,
            @Nullable InstrumentSensitivity overall,
            double rateHz,
            Consumer<String> warnings)
            throws UnusableResponseException {
        GroundUnit unit = groundUnit(stages);
        List<Stage> factors = new ArrayList<>();
        double gain = 1;
        boolean analogShape = false;
        double[] inputRatesHz = inputRatesHz(stages, rateHz);
        for (int i = 0; i < stages.size(); i++) {
            ResponseStage stage = stages.get(i);
            GainSensitivity stated = stage.getStageSensitivity();
            Stage shape = Filters.shape(stage, inputRatesHz[i], rateHz, warnings);
            if (stated == null || stated.getSensitivityValue() == 0) {
                throw new UnusableResponseException(Filters.name(stage) + " has no gain");
            }
            gain *= stated.getSensitivityValue();
            if (shape != null) {
                factors.add(shape);
                gain /= level(stage, shape, overall);
                analogShape |= !isCounts(stage.getResponseItem().getInputUnits())
                        && !(shape instanceof Stages.Ratio ratio
                                && ratio.variable().digital());
            }
        }
        if (!analogShape && unit.derivatives() <= 0) {
            throw new UnusableResponseException("the sensor has a gain but no poles and zeros");
        }
        factors.add(new Stages.Gain(gain / unit.metres(), unit.derivatives()));
        Response response = new Response(List.copyOf(factors));
        double probe = response.at(rateHz > 0 ? rateHz / 10 : 1).abs();
        if (!(probe > 0 && Double.isFinite(probe))) {
            throw new UnusableResponseException("its stages multiply to zero or to no number");
        }
        checkRate(stages, rateHz, warnings);
        if (overall != null && overall.getSensitivityValue() != 0) {
            compare(response, unit, overall, warnings);
        }
        return response;
    }

    /**
     * Returns each stage's input rate: as stated, else the output of the stage before, else what the stages after it and the
     * channel's rate demand. A stage that states no factor keeps the rate; where the two directions then disagree, some
     * decimation is missing and the rate is NaN.
     */
    private static double[] inputRatesHz(List<ResponseStage> stages, double channelRateHz) {
        double[] ratesHz = new double[stages.size()];
        double forwardHz = Double.NaN;
        for (int i = 0; i < ratesHz.length; i++) {
            ratesHz[i] = statedRateHz(stages.get(i)) > 0 ? statedRateHz(stages.get(i)) : forwardHz;
            forwardHz = ratesHz[i] / factor(stages.get(i));
        }
        double backwardHz = channelRateHz > 0 ? channelRateHz : Double.NaN;
        for (int i = ratesHz.length - 1; i >= 0; i--) {
            backwardHz *= factor(stages.get(i));
            if (statedRateHz(stages.get(i)) > 0) {
                backwardHz = ratesHz[i];
            } else if (Double.isNaN(ratesHz[i])) {
                ratesHz[i] = backwardHz;
            } else if (Math.abs(backwardHz / ratesHz[i] - 1) > 0.01) {
                ratesHz[i] = Double.NaN;
            }
        }
        return ratesHz;
    }

    private static double statedRateHz(ResponseStage stage) {
        return stage.getDecimation() == null ? 0 : stage.getDecimation().getInputSampleRate();
    }

    private static int factor(ResponseStage stage) {
        return stage.getDecimation() == null
                ? 1
                : Math.max(1, stage.getDecimation().getFactor());
    }

    private static GroundUnit groundUnit(List<ResponseStage> stages) throws UnusableResponseException {
        List<BaseFilterType> filters = stages.stream()
                .map(ResponseStage::getResponseItem)
                .filter(Objects::nonNull)
                .toList();
        if (filters.isEmpty()) {
            throw new UnusableResponseException(
                    "it gives only a sensitivity, not its shape (export at response level)");
        }
        String input = name(filters.get(0).getInputUnits());
        GroundUnit unit = GroundUnit.parse(input);
        if (unit == null) {
            throw new UnusableResponseException(
                    "its first stage takes " + TextFile.quote(input) + ", not ground motion: the sensor is missing");
        }
        boolean endsInBareGain = stages.get(stages.size() - 1).getResponseItem() == null;
        if (!endsInBareGain && filters.stream().noneMatch(filter -> isCounts(filter.getOutputUnits()))) {
            throw new UnusableResponseException("no stage gives counts: the digitiser is missing");
        }
        return unit;
    }

    /** Returns the shape's size where its gain holds. A gain "at 0 Hz" of a high-pass can only mean its passband. */
    private static double level(ResponseStage stage, Stage shape, @Nullable InstrumentSensitivity overall)
            throws UnusableResponseException {
        double[] frequenciesHz = {
            stage.getStageSensitivity().getFrequency(),
            stage.getResponseItem() instanceof PolesZeros roots ? roots.getNormalizationFreq() : 0,
            overall == null ? 0 : overall.getFrequency()
        };
        for (double frequencyHz : frequenciesHz) {
            double level = shape.at(frequencyHz).abs();
            boolean blocksSteadyInput =
                    frequencyHz == 0 && level < 1e-3 * shape.at(1).abs();
            if (level > 0 && Double.isFinite(level) && !blocksSteadyInput) {
                return level;
            }
        }
        throw new UnusableResponseException(Filters.name(stage) + " passes nothing at the frequency of its gain");
    }

    private static void checkRate(List<ResponseStage> stages, double rateHz, Consumer<String> warnings) {
        double outputHz = Double.NaN;
        for (ResponseStage stage : stages) {
            Decimation decimation = stage.getDecimation();
            if (decimation != null && decimation.getFactor() > 0 && decimation.getInputSampleRate() > 0) {
                outputHz = decimation.getInputSampleRate() / (double) decimation.getFactor();
            }
        }
        if (rateHz > 0 && Math.abs(outputHz / rateHz - 1) > 0.01) {
            warnings.accept("its stages end at " + (float) outputHz + " Hz but the channel runs at " + rateHz
                    + " Hz; check the logger's filters");
        }
    }

    private static void compare(
            Response response, GroundUnit unit, InstrumentSensitivity overall, Consumer<String> warnings)
            throws UnusableResponseException {
        GroundUnit statedUnit = Objects.requireNonNullElse(GroundUnit.parse(name(overall.getInputUnits())), unit);
        if (statedUnit.derivatives() != unit.derivatives() && overall.getFrequency() <= 0) {
            throw new UnusableResponseException("its sensitivity and its first stage are in different kinds of unit");
        }
        double atHz = overall.getFrequency() > 0 ? overall.getFrequency() : unit.derivatives() > 0 ? 1e-3 : 1;
        double ratio = response.at(atHz).abs()
                / Math.abs(overall.getSensitivityValue())
                / statedUnit.toVelocity().at(atHz).abs();
        double apart = Math.max(ratio, 1 / ratio);
        String finding = String.format(Locale.ROOT, "its stages give %.3g times its overall sensitivity", ratio);
        if (!(apart <= FAR)) {
            throw new UnusableResponseException(finding);
        } else if (apart > CLOSE) {
            warnings.accept(finding + "; the stages are used, which affects moments but not t*");
        }
    }

    private static boolean isCounts(@Nullable Unit unit) {
        return name(unit).toUpperCase(Locale.ROOT).contains("COUNT");
    }

    private static String name(@Nullable Unit unit) {
        return unit == null || unit.getName() == null ? "" : unit.getName();
    }
}
