package org.qwatch.stage.change;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.measurement.LogSpectrum;
import org.qwatch.stage.change.ChangeState.Reading;

/** The ways of measuring t* that are followed path by path. The first raises the alarm; the others are second opinions. */
enum Estimator {
    P_WAVES,
    S_WAVES,
    SPECTRAL_RATIO,
    WAVEFORM_MATCH;

    /** Returns a reading's spectrum, if this estimator has one. A bare number becomes the straight line that it stands for. */
    @Nullable
    LogSpectrum spectrum(Reading reading, double[] perTstar) {
        double tstarS = this == SPECTRAL_RATIO ? reading.ratioS() : this == WAVEFORM_MATCH ? reading.waveformS() : 0;
        if ((reading.phase() == Phase.S) != (this == S_WAVES) || Double.isNaN(tstarS)) {
            return null;
        }
        double[] values = new double[perTstar.length];
        double[] weights = new double[perTstar.length];
        Arrays.setAll(weights, hz -> hz < reading.weights().length ? reading.weights()[hz] : 0);
        boolean measured = this == P_WAVES || this == S_WAVES;
        Arrays.setAll(values, hz -> weights[hz] == 0 ? 0 : measured ? reading.spectrum()[hz] : tstarS * perTstar[hz]);
        return new LogSpectrum(values, weights);
    }
}
