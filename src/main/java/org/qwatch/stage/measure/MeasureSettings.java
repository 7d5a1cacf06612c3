package org.qwatch.stage.measure;

import java.util.HexFormat;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.qwatch.model.settings.Require;

/**
 * The configuration's {@code measure} section. The source model is Rodd (2016, equation 4.4).
 *
 * @param windowS the longest signal window
 * @param minWindowS the shortest, to which a window shrinks to end before the S wave
 * @param leadS how long before the pick a full window starts
 * @param timeBandwidth NW of the Slepian tapers, of which there are 2 NW - 1
 * @param minSnr the amplitude ratio of signal to noise that every frequency of the band must reach
 * @param lowHz the band's lowest edge
 * @param highHz the band's highest edge, lowered to 0.7 Nyquist unless the band is fixed
 * @param minBandHz the narrowest band that is fitted
 * @param fixedBand demand the whole of the band, where otherwise the widest unbroken part of it serves
 * @param taperCorrection pass the model pulse through the same tapers as the data
 * @param sharpness n of the source model: 1 is Brune's, 2 is Boatwright's
 * @param falloff gamma of the source model
 * @param alpha the frequency dependence of attenuation, Q proportional to f to this power
 * @param corner how the paths of one event come to share a corner frequency
 */
public record MeasureSettings(
        double windowS,
        double minWindowS,
        double leadS,
        double timeBandwidth,
        double minSnr,
        int lowHz,
        int highHz,
        int minBandHz,
        boolean fixedBand,
        boolean taperCorrection,
        double sharpness,
        double falloff,
        double alpha,
        double minCornerHz,
        double maxCornerHz,
        double maxTstarS,
        Corner corner) {
    public static final MeasureSettings DEFAULTS =
            new MeasureSettings(1, 0.5, 0.3, 2, 2.5, 2, 40, 8, false, true, 2, 2, 0, 1, 60, 0.3, Corner.JOINT);

    /** One fit to all paths, or Rodd's fits per path within a narrowing mean ± σ (2016, section 4.3.3). */
    public enum Corner {
        JOINT,
        ITERATIVE
    }

    public MeasureSettings {
        Require.between("window-s", windowS, 0.3, 4);
        Require.between("min-window-s", minWindowS, 0.3, windowS);
        Require.between("lead-s", leadS, 0, windowS / 2);
        Require.between("time-bandwidth", timeBandwidth, 1, 6);
        Require.between("min-snr", minSnr, 1.2, 100);
        Require.between("low-hz", lowHz, 1, 50);
        Require.between("high-hz", highHz, lowHz + 3, 100);
        Require.between("min-band-hz", minBandHz, 3, highHz - lowHz);
        Require.between("sharpness", sharpness, 0.5, 4);
        Require.between("falloff", falloff, 1, 4);
        Require.between("alpha", alpha, -1, 0.9);
        Require.between("min-corner-hz", minCornerHz, 0.1, 50);
        Require.between("max-corner-hz", maxCornerHz, 1.5 * minCornerHz, 200);
        Require.between("max-tstar-s", maxTstarS, 0.01, 2);
    }

    /**
     * Digests all that decides t*. It is stored, so the same settings must always give the same digest: a new setting
     * joins the list only together with a new algorithm version.
     */
    public String digest(int algorithmVersion) {
        double[] values = {
            algorithmVersion,
            windowS,
            minWindowS,
            leadS,
            timeBandwidth,
            minSnr,
            lowHz,
            highHz,
            minBandHz,
            fixedBand ? 1 : 0,
            taperCorrection ? 1 : 0,
            sharpness,
            falloff,
            alpha,
            minCornerHz,
            maxCornerHz,
            maxTstarS,
            corner == Corner.JOINT ? 0 : 1
        };
        CRC32 checksum = new CRC32();
        for (double value : values) {
            long millionths = Math.round(value * 1e6);
            for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
                checksum.update((int) (millionths >> shift));
            }
        }
        return HexFormat.of().toHexDigits((int) checksum.getValue());
    }

    SpectralModel model() {
        return new SpectralModel(sharpness, falloff, alpha);
    }

    /** Returns the change in log amplitude per second of t*, at each whole hertz that may be measured. */
    public double[] perTstar() {
        return IntStream.rangeClosed(0, highHz).mapToDouble(model()::perTstar).toArray();
    }

    double leastWidthHz() {
        return fixedBand ? highHz - lowHz : minBandHz;
    }
}
