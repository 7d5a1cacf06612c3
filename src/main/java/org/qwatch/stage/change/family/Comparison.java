package org.qwatch.stage.change.family;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.qwatch.model.measurement.LogSpectrum;
import org.qwatch.model.status.Repeating.Change;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.measure.SharedSpectrum;

/** One repeat at one station, set against its stack: the log ratios of its direct wave, and of its long window. */
record Comparison(Stack stack, double correlation, Stretching stretching, LogSpectrum direct, LogSpectrum whole) {
    private static final int LEAST_FREQUENCIES = 4;

    /** A station whose error is this many times the event's median has only a sliver of band above its noise, and gives none. */
    private static final double OUT_OF_LINE = 2.5;

    /**
     * Returns each station's change of t* in one window. What their ratios share is left free at every frequency, so a
     * source whose corner has moved shifts all of them alike, whatever their bands.
     */
    static List<Change> changesS(List<Comparison> all, Function<Comparison, LogSpectrum> window) {
        List<LogSpectrum> spectra =
                SharedSpectrum.overlapping(all.stream().map(window).toList(), RepeatWindow.HERTZ - 1);
        int[] usable = IntStream.range(0, all.size())
                .filter(i -> spectra.get(i).count() >= LEAST_FREQUENCIES)
                .toArray();
        List<Change> changes =
                new ArrayList<>(all.stream().map(each -> Change.UNKNOWN).toList());
        if (usable.length >= 2) {
            SharedSpectrum split = SharedSpectrum.of(
                    Arrays.stream(usable).mapToObj(spectra::get).toList(), RepeatWindow.PER_TSTAR);
            double commonS =
                    split.commonS(Arrays.stream(usable).mapToObj(spectra::get).toList(), RepeatWindow.PER_TSTAR);
            for (int k = 0; k < usable.length; k++) {
                LogSpectrum spectrum = spectra.get(usable[k]);
                LogSpectrum.Line line = split.lines().get(k);
                double misfit = spectrum.misfit(split.shared(), RepeatWindow.PER_TSTAR, line) / (spectrum.count() - 2);
                changes.set(
                        usable[k],
                        new Change(commonS + line.slope(), Math.sqrt(Math.max(1, misfit) / line.leverage())));
            }
        }
        double limitS = OUT_OF_LINE * Stats.median(changes, Change::sigma);
        changes.replaceAll(change -> change.sigma() > limitS ? Change.UNKNOWN : change);
        return changes;
    }

    /** Returns one station's change less the weighted mean of the others'. */
    static Change againstOthers(List<Change> changes, int own) {
        double weights = 0;
        double sum = 0;
        for (int i = 0; i < changes.size(); i++) {
            if (i != own && changes.get(i).isKnown()) {
                weights += 1 / Stats.square(changes.get(i).sigma());
                sum += changes.get(i).value() / Stats.square(changes.get(i).sigma());
            }
        }
        return new Change(
                changes.get(own).value() - sum / weights,
                Math.sqrt(Stats.square(changes.get(own).sigma()) + 1 / weights));
    }
}
