package org.qwatch.stage.change;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.status.Indicator;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.stage.change.family.Families;
import org.qwatch.stage.change.family.FamiliesState;

/**
 * All that the change stage remembers. Every part has a bound that does not depend on the number of events.
 *
 * @param early measured events that came ahead of their turn
 * @param startUs when the data began
 * @param stepUs the time of the last regular step
 * @param publishedUs the time of the last final snapshot, regular or not
 * @param baseline the sample of the baseline period, until that ends and {@code watch} takes over
 */
public record ChangeState(
        long sequence,
        List<MeasuredEvent> early,
        long startUs,
        long stepUs,
        long publishedUs,
        List<Sample> baseline,
        @Nullable WatchState watch,
        List<WindowEvent> window,
        List<Heard> roster,
        List<Clock> clocks,
        List<TrendState> trends,
        List<Lead> leads,
        SeismicityState seismicity,
        FamiliesState families) {
    static ChangeState empty() {
        return new ChangeState(
                0,
                List.of(),
                Time.BEGINNING,
                Time.BEGINNING,
                Time.BEGINNING,
                List.of(),
                null,
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                new Seismicity(null).state(),
                FamiliesState.EMPTY);
    }

    /** An event's accepted paths, nearest station first. {@code timeUs} is that of its first arrival. */
    public record Sample(long timeUs, Point source, List<Reading> readings) {}

    /**
     * One accepted path.
     *
     * @param spectrum log amplitudes without the source, by whole hertz
     * @param ratioS t* by spectral ratios, on the level of the fit's; NaN if there is none
     * @param waveformS the same by waveform matching
     * @param family the number of the family that the event repeats closely
     * @param repeat what the wave shows against its family's stack
     */
    public record Reading(
            Sensor sensor,
            Phase phase,
            float[] spectrum,
            float[] weights,
            double ratioS,
            double waveformS,
            int family,
            Families.@Nullable Direct repeat) {
        static final int NO_FAMILY = -1;
    }

    /** What a site term belongs to. {@code method} is the digest of the settings that measured it. */
    public record Sensor(ChannelId channel, String response, String method, Point receiver) {}

    /**
     * The model and its alarms.
     *
     * @param models one for each estimator, P waves first
     * @param alarms of the zones, then of the scan, then of the sites
     */
    public record WatchState(
            Geometry geometry,
            List<Site> sites,
            long events,
            List<TrialOnset> onsets,
            List<Model> models,
            List<AlarmState> alarms) {}

    /**
     * Where the model has its detail.
     *
     * @param spacingKm of the field's nodes at the centre
     * @param middleKm the depth of the median station
     * @param reliefKm from the lowest station to the highest
     */
    public record Geometry(Point centre, double spacingKm, double middleKm, double reliefKm, List<Region> regions) {}

    /** A sphere that the scan tries. */
    public record Region(Point centre, double radiusKm) {}

    /**
     * A sensor that has a site term.
     *
     * @param serial counts the sites ever made
     * @param place the serial of the first site at this spot, whose local terms it shares
     * @param method the serial of the first site that was measured in the same way
     */
    public record Site(Sensor sensor, int serial, int place, int method, long lastUs) {}

    /** A time at which a change may have begun: that of the event with this number. Its sums are in a slot of their own. */
    public record TrialOnset(int slot, long timeUs, long event) {}

    /**
     * One estimator's model.
     *
     * @param covariance of the terms, as a lower triangle
     * @param responses for each term, what the filter has made of each column at each onset
     */
    public record Model(
            Priors priors,
            List<SiteSpectrum> sites,
            long events,
            List<Term> terms,
            List<double[]> covariance,
            List<double[]> responses,
            List<Sums> sums) {}

    /**
     * The sizes of the model's terms, as standard deviations.
     *
     * @param noise the factor on each path's formal variance
     * @param repeatNoise the same for a repeat
     */
    public record Priors(double noise, double localS, double eventS, double repeatNoise) {}

    /**
     * A site's usual spectrum about a straight line, and how well it measures.
     *
     * @param roughness the mean misfit of its spectra
     * @param noise the factor on its variances, beyond the network's
     * @param lastInnovation that of its last path, in standard errors
     */
    public record SiteSpectrum(
            int[] counts, double[] ripple, int events, double roughness, double noise, double lastInnovation) {}

    /**
     * An unknown of the model at constant Q.
     *
     * @param source of a local term; the origin for the others
     * @param late it was first needed after the baseline period
     * @param anchorS of a stack: the t* of its first event, to which the changes of its repeats are added
     * @param wander of a stack: the drift that its variance already allows for
     */
    public record Term(
            Kind kind, int id, Point source, boolean late, long uses, long lastEvent, double anchorS, double wander) {
        Term(Kind kind, int id, Point source, boolean late, long event) {
            this(kind, id, source, late, 1, event, 0, 0);
        }

        /** What a term stands for. Its id is a method's, a zone's, a node's, a site's, a place's, a stack's or a family's. */
        public enum Kind {
            MEAN,
            ZONE,
            NODE,
            SITE,
            LOCAL,
            STACK,
            FAMILY
        }
    }

    /**
     * The running sums of one onset.
     *
     * @param products of the whitened columns, as a lower triangle
     * @param supporters for each column, the events that showed a rise, then those that showed a fall
     * @param strongest the most that one event added to a rise, and to a fall
     * @param differences the number of paths in {@code scatter} and {@code precision}
     */
    public record Sums(
            int events,
            List<double[]> products,
            int[] supporters,
            double[] strongest,
            double differences,
            double scatter,
            double precision) {}

    /**
     * The alarm of a zone, the scan or a site.
     *
     * @param sign of the change that is raised; 0 while none is
     * @param referenced the baseline period had events through it
     * @param lossCaused it could be seen until stations were lost
     * @param peak the highest score since the last snapshot
     * @param before the paths through it, as they were before the onset
     */
    public record AlarmState(
            int sign,
            long onsetUs,
            boolean unresolved,
            ZoneStatus.Reason reason,
            boolean referenced,
            boolean lossCaused,
            double peak,
            List<PathMean> before) {}

    /**
     * The residuals of one station's paths from one cube of sources.
     *
     * @param eventIds the latest few
     */
    public record PathMean(
            Point source,
            String station,
            Point receiver,
            double residualS,
            double sigmaS,
            int events,
            List<String> eventIds) {}

    /**
     * An event in the window. It also stands for those that were thinned out before it.
     *
     * @param events how many it stands for
     * @param crossing how many of those had a P ray through each zone, and last how many had any
     */
    public record WindowEvent(
            String id,
            long timeUs,
            boolean inBaseline,
            Point source,
            double cornerHz,
            int events,
            int[] crossing,
            List<Leg> legs) {}

    /**
     * One accepted path of an event in the window. What is not known is NaN.
     *
     * @param seconds the ray's time in each zone, and last in the rest of the volume
     * @param tstarS as fitted at a calibrated station
     * @param residualS the P t* less what the model at constant Q expected
     * @param late its local term was first needed after the baseline period
     */
    public record Leg(
            String station,
            Phase phase,
            Point receiver,
            double[] seconds,
            double tstarS,
            double sigmaS,
            double residualS,
            double residualSigmaS,
            boolean late) {}

    /** When a station last sent data, and last gave a t*. */
    public record Heard(String station, long heardUs, long measuredUs) {}

    /**
     * A station's timing.
     *
     * @param picksUs its latest P picks, whether or not an event took them
     * @param dueUs predicted P arrivals that wait for their picks, with their {@code travelsUs}
     * @param offsetsS of the latest picks from their predictions
     * @param usualS the median offset in the baseline period
     */
    public record Clock(
            String station, long[] picksUs, long[] dueUs, long[] travelsUs, double[] offsetsS, double usualS) {}

    /**
     * One quantity beside t*: the count and sum of the open step, the baseline's steps, and the window's.
     *
     * @param station empty for the whole network
     */
    public record TrendState(
            Indicator.Quantity quantity,
            String station,
            double centreHz,
            String instrument,
            int count,
            double sum,
            int steps,
            double mean,
            double squares,
            List<TrendStep> window) {}

    /** The mean of one step. {@code inBaseline} ones are shown, but never compared with the baseline that they made. */
    public record TrendStep(long timeUs, double mean, boolean inBaseline) {}

    /** The channel whose levels stand for a station: the first one heard, until it falls silent. */
    public record Lead(ChannelId channel, long heardUs) {}

    /** The baseline's earthquakes, with a histogram of their corner frequencies. */
    public record SeismicityState(int events, Point centroid, int[] corners) {}
}
