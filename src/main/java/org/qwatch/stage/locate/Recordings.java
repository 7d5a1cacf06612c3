package org.qwatch.stage.locate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.event.Event;
import org.qwatch.model.event.Observation;
import org.qwatch.model.event.Recording;
import org.qwatch.model.onset.Onset;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.Cut;
import org.qwatch.model.waveform.Time;
import org.qwatch.stage.detect.Picker;

/** What searched and catalogued events share: picking at a predicted time, and gathering the waveforms. */
final class Recordings {
    /** Noise alone offers a pick of up to about this signal-to-noise ratio wherever one looks. */
    private static final double LEAST_REPICK_SNR = 2.3;

    /** The nearest stations that are measured, which bounds the size of a located event. */
    private static final int MOST_STATIONS = 60;

    /** An unexplained onset this much above what precedes it is taken for another earthquake. */
    private static final double INTRUDER_SNR = 5;

    private Recordings() {}

    static @Nullable Pick repickP(Cut cut, long predictedUs, long toleranceUs) {
        return ifClear(Picker.p(cut, predictedUs - toleranceUs, predictedUs + toleranceUs));
    }

    static @Nullable Pick repickS(Cut cut, long pUs, long predictedUs, long toleranceUs) {
        return ifClear(Picker.s(cut, pUs, predictedUs - toleranceUs, predictedUs + toleranceUs));
    }

    private static @Nullable Pick ifClear(@Nullable Pick pick) {
        return pick != null && pick.snr() >= LEAST_REPICK_SNR ? pick : null;
    }

    static Observation observe(Event event, Hypocentre source, List<Gather> gathers) {
        List<Recording> recordings = new ArrayList<>();
        List<Gather> nearestFirst = gathers.stream()
                .sorted(Comparator.comparingDouble(
                        gather -> gather.site().point().distanceKm(source.point())))
                .toList();
        for (Gather gather : nearestFirst) {
            Site site = gather.site();
            Recording.Timing p = timing(event, site, Phase.P, source, source.arrivalUs(site, Phase.P));
            // Counting from the P pick takes the station's own delay out of a predicted S.
            long predictedSUs = p.timeUs() + source.arrivalUs(site, Phase.S) - source.arrivalUs(site, Phase.P);
            Cut cut = gather.cut(p.timeUs());
            if (cut != null && recordings.size() < MOST_STATIONS) {
                long[] intruders = gather.candidates().stream()
                        .filter(other -> other.isOpen()
                                && other.phase() == Phase.P
                                && other.onset.kind() == Onset.Kind.CLEAR
                                && other.onset.pick().snr() >= INTRUDER_SNR)
                        .mapToLong(Candidate::timeUs)
                        .toArray();
                // Without horizontals the prediction is steadier than a pick, and a path's window should be steady.
                Recording.Timing s = cut.horizontals().isEmpty()
                        ? new Recording.Timing(predictedSUs, false, site.alongRayS(Phase.S, source.point()))
                        : timing(event, site, Phase.S, source, predictedSUs);
                recordings.add(new Recording(cut, site.location(), p, s, intruders));
            }
        }
        return new Observation(event, recordings);
    }

    /** Adds the P and S arrivals of another event to each recording. */
    static Observation withIntruder(Observation observation, Event other, Volcano volcano) {
        Point source = volcano.frame().point(other.location());
        List<Recording> recordings = new ArrayList<>();
        for (Recording recording : observation.recordings()) {
            int known = recording.intrudersUs().length;
            long[] arrivals = Arrays.copyOf(recording.intrudersUs(), known + 2);
            for (Phase phase : Phase.values()) {
                String station = recording.cut().vertical().channel().stationId();
                Pick pick = pick(other.picks(), station, phase);
                double travelS = volcano.velocity()
                                .timesTo(phase, volcano.frame().point(recording.receiver()))
                                .applyAsDouble(source)
                        + volcano.corrections().delayS(station, phase);
                arrivals[known++] = pick == null ? other.originUs() + Time.micros(travelS) : pick.timeUs();
            }
            recordings.add(
                    new Recording(recording.cut(), recording.receiver(), recording.p(), recording.s(), arrivals));
        }
        return new Observation(observation.event(), recordings);
    }

    static @Nullable Pick pick(List<Pick> picks, String station, Phase phase) {
        for (Pick pick : picks) {
            if (pick.phase() == phase && pick.channel().stationId().equals(station)) {
                return pick;
            }
        }
        return null;
    }

    private static Recording.Timing timing(Event event, Site site, Phase phase, Hypocentre source, long predictedUs) {
        Pick pick = pick(event.picks(), site.station(), phase);
        return new Recording.Timing(
                pick == null ? predictedUs : pick.timeUs(), pick != null, site.alongRayS(phase, source.point()));
    }

    static double gapDeg(Point source, List<Site> sites) {
        double[] azimuths = sites.stream()
                .mapToDouble(site -> source.azimuthDeg(site.point()))
                .sorted()
                .toArray();
        double gap = azimuths.length == 0 ? 360 : 360 + azimuths[0] - azimuths[azimuths.length - 1];
        for (int i = 1; i < azimuths.length; i++) {
            gap = Math.max(gap, azimuths[i] - azimuths[i - 1]);
        }
        return gap;
    }
}
