package org.qwatch.stage.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.event.Recording;
import org.qwatch.model.measurement.Outcome;
import org.qwatch.model.measurement.PathMeasurement;
import org.qwatch.model.waveform.Cut;

/** One phase at one station on its way through the checks, up to a spectrum that can be fitted. */
final class PhaseWindow {
    /** Filtered ahead of the noise window so that the high-pass has settled, and after the signal to be seen. */
    private static final double SETTLE_S = 2;

    private static final double TAIL_S = 1;
    private static final int MOST_NOISE_WINDOWS = 3;

    /** An onset this near the pick is the pick itself. */
    private static final double OWN_ONSET_S = 0.05;

    final Recording recording;
    final Phase phase;
    final Instrument instrument;
    private final boolean calibrated;
    private Outcome outcome = Outcome.ACCEPTED;
    private PathMeasurement.@Nullable View view;
    private @Nullable Spectrum spectrum;

    /** A verdict on the whole event, if given, rejects the path before any work is done. */
    PhaseWindow(
            Recording recording,
            Phase phase,
            @Nullable Outcome verdict,
            Instruments instruments,
            MeasureSettings settings) {
        this.recording = recording;
        this.phase = phase;
        Cut cut = recording.cut();
        List<Cut.Component> components = phase == Phase.P
                ? List.of(cut.vertical())
                : List.of(cut.horizontals().get(0), cut.horizontals().get(1), cut.vertical());
        List<Instrument> all = components.stream()
                .map(component ->
                        instruments.of(component.channel(), recording.p().timeUs(), cut.rateHz()))
                .toList();
        instrument = all.get(0);
        calibrated = all.stream().allMatch(Instrument::calibrated);
        Windows windows = Windows.of(recording, phase, settings);
        if (verdict != null) {
            outcome = verdict;
        } else if (Instrument.topHz(cut.rateHz(), settings) - settings.lowHz() < settings.leastWidthHz()) {
            outcome = Outcome.LOW_RATE;
        } else if (!recording.timing(phase).picked()) {
            Outcome flaw = windows == null ? null : windows.flaw(components.get(0), cut.rateHz());
            outcome = flaw == Outcome.FLAT_LINE ? flaw : Outcome.NO_PICK;
        } else if (windows == null) {
            outcome = Outcome.SHORT_WINDOW;
        } else {
            examine(components, all, windows, settings);
        }
    }

    private void examine(
            List<Cut.Component> components, List<Instrument> all, Windows windows, MeasureSettings settings) {
        Cut cut = recording.cut();
        // The noise of S is the P coda just before it, and nothing earlier.
        int noiseWindows = 1;
        while (phase == Phase.P
                && !settings.fixedBand()
                && noiseWindows < MOST_NOISE_WINDOWS
                && windows.earlier(noiseWindows).flaw(cut.vertical(), cut.rateHz()) == null) {
            noiseWindows++;
        }
        int from = windows.start() - noiseWindows * windows.length() - cut.count(SETTLE_S);
        int to = windows.end() + Math.max(windows.length(), cut.count(TAIL_S));
        List<double[]> passed = new ArrayList<>();
        for (int i = 0; i < components.size(); i++) {
            double[] samples = Instrument.HIGH_PASS.filter(components.get(i).samples(), from, to, cut.rateHz());
            if (i > 0 && calibrated) {
                int hz = Math.min(5, instrument.logGain().length - 1);
                double evenGain = Math.exp(instrument.logGain()[hz] - all.get(i).logGain()[hz]);
                Arrays.setAll(samples, at -> samples[at] * evenGain);
            }
            passed.add(samples);
        }
        Windows local = new Windows(windows.pick() - from, windows.start() - from, windows.length());
        double[] samples = phase == Phase.P
                ? passed.get(0)
                : Polarisation.project(passed, local.pick(), (local.pick() + local.end()) / 2);
        view = view(samples, windows, from);
        Outcome flaw = components.stream()
                .map(component -> windows.flaw(component, cut.rateHz()))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        if (flaw != null || isIntruded(windows)) {
            outcome = flaw == null ? Outcome.OTHER_EVENT : flaw;
            return;
        }
        spectrum = new Spectrum(samples, phase, local, noiseWindows, cut.rateHz(), instrument, settings);
        if (!spectrum.hasBand()) {
            outcome = Outcome.LOW_SNR;
        }
    }

    private boolean isIntruded(Windows windows) {
        Cut cut = recording.cut();
        for (long timeUs : recording.intrudersUs()) {
            int at = cut.index(timeUs);
            boolean inside = at >= windows.start() && at < windows.end() - windows.length() / 10;
            if (inside && Math.abs(at - windows.pick()) > cut.count(OWN_ONSET_S)) {
                return true;
            }
        }
        return false;
    }

    private PathMeasurement.View view(double[] samples, Windows windows, int offset) {
        Cut cut = recording.cut();
        int first = windows.noiseStart() - offset;
        double peak = Double.MIN_NORMAL;
        for (int i = first; i < samples.length; i++) {
            peak = Math.max(peak, Math.abs(samples[i]));
        }
        byte[] scaled = new byte[samples.length - first];
        for (int i = 0; i < scaled.length; i++) {
            scaled[i] = (byte) Math.rint(Byte.MAX_VALUE * (samples[first + i] / peak));
        }
        long startUs = cut.timeUs(windows.noiseStart());
        return new PathMeasurement.View(
                startUs,
                cut.rateHz(),
                scaled,
                recording.timing(phase).timeUs(),
                startUs,
                cut.timeUs(windows.start()),
                windows.length() / cut.rateHz());
    }

    /** Returns the spectrum while the path stands, and null once it is rejected. */
    @Nullable
    Spectrum usable() {
        return outcome == Outcome.ACCEPTED ? spectrum : null;
    }

    void reject(Outcome reason) {
        outcome = reason;
    }

    PathMeasurement result(PathMeasurement.@Nullable Fit fit, float[] fitted, float[] path) {
        PathMeasurement.Spectra spectra = spectrum == null
                ? null
                : new PathMeasurement.Spectra(spectrum.logSignal(), spectrum.logNoise(), fitted, path);
        return new PathMeasurement(
                recording.cut().vertical().channel(),
                phase,
                outcome,
                recording.receiver(),
                instrument.id(),
                calibrated,
                recording.timing(phase).travelS(),
                view,
                spectra,
                fit);
    }
}
