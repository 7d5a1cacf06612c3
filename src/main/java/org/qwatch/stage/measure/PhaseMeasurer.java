package org.qwatch.stage.measure;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.event.Recording;
import org.qwatch.model.measurement.Outcome;
import org.qwatch.model.measurement.PathMeasurement;

/** Measures t* for one phase of an event: checks each path, fits those that pass, and asks for second opinions. */
final class PhaseMeasurer {
    /** An RMS residual above this, in natural logarithms, is no earthquake spectrum. It leaves room for strong site
     * resonance, which widens a path's error but cancels out of its change. */
    private static final double MOST_MISFIT = 1.2;

    /** Another estimator disputes the fit when it differs by this much and by two of the fit's errors. */
    private static final double DISPUTE_S = 0.01;

    private static final float[] NONE = new float[0];

    /** The paths in the order of the recordings, and the fit to those that were accepted, in the same order. */
    record Result(List<PathMeasurement> paths, @Nullable JointFit fit) {}

    private final MeasureSettings settings;
    private final Methods methods;
    private final Instruments instruments;
    private final CornerSearch search;
    private final WaveformMatch match;

    PhaseMeasurer(MeasureSettings settings, Methods methods, Instruments instruments) {
        this.settings = settings;
        this.methods = methods;
        this.instruments = instruments;
        search = new CornerSearch(settings);
        match = new WaveformMatch(settings);
    }

    Result measure(List<Recording> recordings, Phase phase, @Nullable Outcome verdict) {
        List<PhaseWindow> phaseWindows = recordings.stream()
                .filter(recording ->
                        phase == Phase.P || !recording.cut().horizontals().isEmpty())
                .map(recording -> new PhaseWindow(recording, phase, verdict, instruments, settings))
                .toList();
        JointFit fit = fitWithoutMisfits(phaseWindows);
        List<PathMeasurement.Fit> fits = fit == null ? List.of() : describe(fit, usable(phaseWindows));
        List<PathMeasurement> paths = new ArrayList<>();
        int accepted = 0;
        for (PhaseWindow phaseWindow : phaseWindows) {
            if (fit == null || phaseWindow.usable() == null) {
                paths.add(phaseWindow.result(null, NONE, NONE));
            } else {
                JointFit.PathFit path = fit.paths().get(accepted);
                paths.add(phaseWindow.result(fits.get(accepted++), path.fitted(), path.path()));
            }
        }
        return new Result(paths, fit);
    }

    /** Drops the worst path while it fits poorly, since it pulls the corner and with it every other t*. */
    private @Nullable JointFit fitWithoutMisfits(List<PhaseWindow> phaseWindows) {
        for (List<Spectrum> spectra = usable(phaseWindows); !spectra.isEmpty(); spectra = usable(phaseWindows)) {
            JointFit fit = JointFit.of(spectra, search, settings);
            JointFit.PathFit worst = Collections.max(fit.paths(), Comparator.comparingDouble(JointFit.PathFit::misfit));
            if (worst.misfit() <= MOST_MISFIT) {
                return fit;
            }
            phaseWindows.stream()
                    .filter(phaseWindow -> phaseWindow.usable() != null)
                    .toList()
                    .get(fit.paths().indexOf(worst))
                    .reject(Outcome.POOR_FIT);
        }
        return null;
    }

    private List<PathMeasurement.Fit> describe(JointFit fit, List<Spectrum> spectra) {
        int count = spectra.size();
        double[] relative = Relative.levelled(
                fit.paths().stream().mapToDouble(JointFit.PathFit::tstarS).toArray(), new double[count]);
        double[] ratio = methods.spectralRatio() && count > 1
                ? Relative.levelled(SpectralRatio.relativeS(spectra, settings.perTstar()), relative)
                : Relative.unknown(count);
        double[] waveform = methods.waveformMatch() && count > 1
                ? Relative.levelled(match.relativeS(spectra), relative)
                : Relative.unknown(count);
        List<PathMeasurement.Fit> fits = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            JointFit.PathFit path = fit.paths().get(i);
            Spectrum spectrum = spectra.get(i);
            double allowedS = Math.max(DISPUTE_S, 2 * path.sigmaS());
            boolean disputed =
                    Math.abs(ratio[i] - relative[i]) > allowedS || Math.abs(waveform[i] - relative[i]) > allowedS;
            fits.add(new PathMeasurement.Fit(
                    path.tstarS(),
                    path.sigmaS(),
                    path.atBound(),
                    fit.cornerHz(),
                    fit.cornerAtBound(),
                    spectrum.lowHz,
                    spectrum.highHz,
                    spectrum.snr(),
                    path.misfit(),
                    relative[i],
                    ratio[i],
                    waveform[i],
                    disputed));
        }
        return fits;
    }

    private static List<Spectrum> usable(List<PhaseWindow> phaseWindows) {
        return phaseWindows.stream()
                .map(PhaseWindow::usable)
                .filter(Objects::nonNull)
                .toList();
    }
}
