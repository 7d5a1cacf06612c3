package org.qwatch.format.metadata;

import edu.sc.seis.seisFile.fdsnws.stationxml.BaseFilterType;
import edu.sc.seis.seisFile.fdsnws.stationxml.Coefficients;
import edu.sc.seis.seisFile.fdsnws.stationxml.Decimation;
import edu.sc.seis.seisFile.fdsnws.stationxml.FIR;
import edu.sc.seis.seisFile.fdsnws.stationxml.FloatType;
import edu.sc.seis.seisFile.fdsnws.stationxml.GainSensitivity;
import edu.sc.seis.seisFile.fdsnws.stationxml.InstrumentSensitivity;
import edu.sc.seis.seisFile.fdsnws.stationxml.Pole;
import edu.sc.seis.seisFile.fdsnws.stationxml.PolesZeros;
import edu.sc.seis.seisFile.fdsnws.stationxml.Polynomial;
import edu.sc.seis.seisFile.fdsnws.stationxml.Response;
import edu.sc.seis.seisFile.fdsnws.stationxml.ResponseList;
import edu.sc.seis.seisFile.fdsnws.stationxml.ResponseListElement;
import edu.sc.seis.seisFile.fdsnws.stationxml.ResponseStage;
import edu.sc.seis.seisFile.fdsnws.stationxml.Unit;
import edu.sc.seis.seisFile.fdsnws.stationxml.Zero;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Gathers a response from the parts that older formats give, in StationXML's terms, so that one {@link Cascade} judges them
 * all. Stage 0 is the overall sensitivity. Types and symmetries are SEED's letters.
 */
final class StageList {
    /** The units that a stage takes and gives. */
    record Units(String in, String out) {}

    private final Map<Integer, BaseFilterType> filters = new HashMap<>();
    private final Map<Integer, Decimation> decimations = new HashMap<>();
    private final Map<Integer, GainSensitivity> gains = new HashMap<>();
    private String overallUnit = "";

    /** Takes zeros and poles as real and imaginary parts in turn. */
    void roots(int stage, Units units, String type, double factor, double atHz, double[] zeros, double[] poles) {
        filters.put(
                stage,
                new PolesZeros(
                        "",
                        "",
                        "",
                        new Unit(units.in()),
                        new Unit(units.out()),
                        type(type),
                        (float) factor,
                        (float) atHz,
                        IntStream.range(0, zeros.length / 2)
                                .mapToObj(i -> new Zero(number(zeros[2 * i]), number(zeros[2 * i + 1])))
                                .toList(),
                        IntStream.range(0, poles.length / 2)
                                .mapToObj(i -> new Pole(number(poles[2 * i]), number(poles[2 * i + 1])))
                                .toList()));
    }

    /** A long filter comes in parts, each of which continues the last. */
    void coefficients(int stage, Units units, String type, double[] numerators, double[] denominators) {
        List<FloatType> above = new ArrayList<>();
        List<FloatType> below = new ArrayList<>();
        if (filters.get(stage) instanceof Coefficients begun) {
            above.addAll(begun.getNumeratorList());
            below.addAll(begun.getDenominatorList());
        }
        DoubleStream.of(numerators).forEach(value -> above.add(number(value)));
        DoubleStream.of(denominators).forEach(value -> below.add(number(value)));
        filters.put(
                stage,
                new Coefficients("", "", "", new Unit(units.in()), new Unit(units.out()), type(type), above, below));
    }

    void fir(int stage, Units units, String symmetry, double[] taps) {
        List<Float> all = new ArrayList<>();
        if (filters.get(stage) instanceof FIR begun) {
            all.addAll(begun.getNumeratorCoefficientList());
        }
        DoubleStream.of(taps).forEach(tap -> all.add((float) tap));
        String spelt = Map.of("A", "NONE", "B", "ODD", "C", "EVEN").getOrDefault(symmetry, "");
        filters.put(stage, new FIR("", "", "", new Unit(units.in()), new Unit(units.out()), spelt, all));
    }

    /** Takes frequency, amplitude and phase in turn. */
    void list(int stage, Units units, double[] values) {
        List<ResponseListElement> points = new ArrayList<>();
        if (filters.get(stage) instanceof ResponseList begun) {
            points.addAll(begun.getResponseElements());
        }
        for (int i = 0; i + 2 < values.length; i += 3) {
            points.add(new ResponseListElement(number(values[i]), number(values[i + 1]), number(values[i + 2])));
        }
        filters.put(stage, new ResponseList("", "", "", new Unit(units.in()), new Unit(units.out()), points));
    }

    /** Notes a stage that has no frequency response, which makes the whole unusable. */
    void polynomial(int stage) {
        filters.put(
                Math.max(1, stage),
                new Polynomial("", "", "", new Unit(""), new Unit(""), "", number(0), number(0), 0, 0, 0, List.of()));
    }

    /** A rate of 0 is left to the neighbouring stages. */
    void decimation(int stage, double inputRateHz, int factor) {
        decimations.put(stage, new Decimation((float) inputRateHz, factor, 0, number(0), number(0)));
    }

    void gain(int stage, double gain, double atHz) {
        gains.put(stage, new GainSensitivity((float) gain, (float) atHz));
    }

    void sensitivity(double gain, double atHz, String unit) {
        gain(0, gain, atHz);
        overallUnit = unit;
    }

    /** Returns the rate that the last decimation gives, or NaN. */
    double outputRateHz() {
        return decimations.entrySet().stream()
                .max(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .filter(last -> last.getInputSampleRate() > 0 && last.getFactor() > 0)
                .map(last -> last.getInputSampleRate() / (double) last.getFactor())
                .orElse(Double.NaN);
    }

    Response response() {
        GainSensitivity overall = gains.get(0);
        List<ResponseStage> stages = Stream.of(filters.keySet(), decimations.keySet(), gains.keySet())
                .flatMap(Set::stream)
                .filter(stage -> stage > 0)
                .distinct()
                .map(stage ->
                        new ResponseStage(stage, "", filters.get(stage), decimations.get(stage), gains.get(stage)))
                .toList();
        InstrumentSensitivity sensitivity = null;
        if (overall != null) {
            sensitivity = new InstrumentSensitivity(overall.getSensitivityValue(), overall.getFrequency());
            sensitivity.setInputUnits(new Unit(overallUnit));
        }
        return new Response(stages, sensitivity, null);
    }

    private static String type(String letter) {
        return Map.of("A", "RADIANS", "B", "HERTZ", "D", "DIGITAL").getOrDefault(letter, "");
    }

    private static FloatType number(double value) {
        return new FloatType((float) value, "");
    }
}
