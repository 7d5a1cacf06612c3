package org.qwatch.stage.change;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qwatch.model.measurement.LogSpectrum;
import org.qwatch.stage.change.ChangeState.SiteSpectrum;
import org.qwatch.stage.measure.SharedSpectrum;

/**
 * Turns an event's spectra into the t* that the model takes. A site's resonances would make a fitted t* depend on the
 * band, so each site's usual ripple is taken out first. What the stations then share is the source's, and is free at
 * every frequency. So neither tremor that narrows a band nor a wrong source shape moves one station against another.
 */
final class SiteSpectra {
    private static final int LEAST_FREQUENCIES = 6;

    /** Frequencies per independent value of a multitaper spectrum. */
    private static final double CORRELATED_HZ = 3;

    /** Scatter that is itself a straight line and so does not fall with bandwidth: directivity, mislocation. */
    private static final double LINE_SCATTER_S = 0.002;

    /** A spectrum that is this much rougher than its site's usual is misshapen, and is trusted less. */
    private static final double ROUGH = 1.5;

    /** After the baseline period, a frequency learns only until it has this many events. */
    private static final int ENOUGH_EVENTS = 20;

    /** A path's t* and its variance. It is {@code repeated} if it rests on its family's stack. */
    record Slope(TracedPath path, double tstarS, double variance, boolean repeated) {}

    private final Estimator estimator;
    private final double[] perTstar;
    private final List<SiteSpectrum> sites;

    SiteSpectra(Estimator estimator, double[] perTstar, List<SiteSpectrum> state) {
        this.estimator = estimator;
        this.perTstar = perTstar;
        sites = new ArrayList<>(state);
    }

    List<SiteSpectrum> state() {
        return List.copyOf(sites);
    }

    SiteSpectrum get(int site) {
        return sites.get(site);
    }

    void begin(int site) {
        SiteSpectrum empty = new SiteSpectrum(new int[perTstar.length], new double[perTstar.length], 0, 0, 1, 0);
        if (site == sites.size()) {
            sites.add(empty);
        } else {
            sites.set(site, empty);
        }
    }

    void note(int site, double noise, double lastInnovation) {
        SiteSpectrum old = get(site);
        sites.set(
                site,
                new SiteSpectrum(old.counts(), old.ripple(), old.events(), old.roughness(), noise, lastInnovation));
    }

    /** Adds an event to the usual ripples. */
    void learn(List<TracedPath> paths, boolean inBaseline) {
        for (TracedPath path : paths) {
            LogSpectrum spectrum = estimator.spectrum(path.reading(), perTstar);
            if (spectrum != null) {
                learn(path.number(), spectrum, inBaseline ? Integer.MAX_VALUE : ENOUGH_EVENTS);
            }
        }
    }

    private void learn(int site, LogSpectrum spectrum, int enough) {
        SiteSpectrum old = get(site);
        LogSpectrum known = residual(old, spectrum);
        LogSpectrum fitted = known.count() >= LEAST_FREQUENCIES ? known : spectrum;
        if (fitted.count() < LEAST_FREQUENCIES) {
            return;
        }
        double[] none = new double[perTstar.length];
        LogSpectrum.Line line = fitted.line(none, perTstar);
        int[] counts = old.counts().clone();
        double[] ripple = old.ripple().clone();
        for (int hz = 0; hz < counts.length; hz++) {
            if (spectrum.weights()[hz] > 0 && counts[hz] < enough) {
                double left = spectrum.values()[hz] - line.intercept() - line.slope() * perTstar[hz];
                ripple[hz] += (left - ripple[hz]) / ++counts[hz];
            }
        }
        int events = old.events() + (old.events() < enough ? 1 : 0);
        double roughness = fitted.misfit(none, perTstar, line) / fitted.count();
        sites.set(
                site,
                new SiteSpectrum(
                        counts,
                        ripple,
                        events,
                        old.roughness() + (events - old.events()) * (roughness - old.roughness()) / events,
                        old.noise(),
                        old.lastInnovation()));
    }

    /** Returns the t* of the paths that have enough frequencies in common with their site's past and another station. {@code noise} scales their variances. */
    List<Slope> slopes(List<TracedPath> all, double noise) {
        List<TracedPath> paths = new ArrayList<>();
        List<LogSpectrum> residuals = new ArrayList<>();
        for (TracedPath path : all) {
            LogSpectrum spectrum = estimator.spectrum(path.reading(), perTstar);
            if (spectrum != null) {
                paths.add(path);
                residuals.add(residual(get(path.number()), spectrum));
            }
        }
        List<LogSpectrum> shared = SharedSpectrum.overlapping(residuals, perTstar.length - 1);
        int[] usable = IntStream.range(0, paths.size())
                .filter(i -> shared.get(i).count() >= LEAST_FREQUENCIES)
                .toArray();
        if (usable.length < 2) {
            return List.of();
        }
        List<LogSpectrum> spectra = Arrays.stream(usable).mapToObj(shared::get).toList();
        SharedSpectrum split = SharedSpectrum.of(spectra, perTstar);
        double commonS = split.commonS(spectra, perTstar);
        List<Slope> slopes = new ArrayList<>();
        for (int k = 0; k < usable.length; k++) {
            TracedPath path = paths.get(usable[k]);
            SiteSpectrum site = get(path.number());
            LogSpectrum.Line line = split.lines().get(k);
            double roughness = spectra.get(k).misfit(split.shared(), perTstar, line)
                    / spectra.get(k).count();
            double misshapen = Math.max(1, roughness / (ROUGH * Math.max(site.roughness(), 0.1)));
            double variance = CORRELATED_HZ / line.leverage() + LINE_SCATTER_S * LINE_SCATTER_S;
            slopes.add(new Slope(path, commonS + line.slope(), noise * site.noise() * misshapen * variance, false));
        }
        return slopes;
    }

    /** Returns a spectrum less its site's ripple, at the frequencies where that rests on enough events. */
    private static LogSpectrum residual(SiteSpectrum site, LogSpectrum spectrum) {
        int enough = Math.max(1, Math.min(3, (site.events() + 1) / 2));
        double[] values = new double[site.counts().length];
        double[] weights = new double[values.length];
        for (int hz = 0; hz < values.length; hz++) {
            if (site.counts()[hz] >= enough) {
                values[hz] = spectrum.values()[hz] - site.ripple()[hz];
                weights[hz] = spectrum.weights()[hz];
            }
        }
        return new LogSpectrum(values, weights);
    }
}
