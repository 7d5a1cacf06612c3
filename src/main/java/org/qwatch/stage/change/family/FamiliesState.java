package org.qwatch.stage.change.family;

import java.util.List;
import org.qwatch.model.status.Repeating;

/**
 * All that {@link Families} remembers.
 *
 * @param events taken so far
 * @param stacks made so far
 * @param ended the families given up since the last final snapshot, and {@code repeats} those measured
 */
public record FamiliesState(
        long events,
        int stacks,
        List<FamilyState> families,
        List<Repeating.Family> ended,
        List<Repeating.Repeat> repeats) {
    public static final FamiliesState EMPTY = new FamiliesState(0, 0, List.of(), List.of(), List.of());

    /**
     * A family, or a single event that may begin one.
     *
     * @param located how many of its events were well located, and make up its place
     * @param lastEvent the number of its latest among all events
     */
    public record FamilyState(
            Repeating.Family summary,
            int located,
            long lastEvent,
            List<StackState> stacks,
            List<Repeating.Likeness> likenesses) {}

    /**
     * A family's stack at one station.
     *
     * @param sensor the channel and its response
     * @param sDelayS from P to S
     * @param direct the mean spectrum of the direct wave, and {@code whole} that of the long window
     */
    public record StackState(
            int id,
            String station,
            String sensor,
            double sDelayS,
            int members,
            double[] waveform,
            MeanSpectrum direct,
            MeanSpectrum whole,
            Coherence coherence,
            Means longS,
            Means dvOverV) {}

    /**
     * How far a family has drifted from its stack, as the share of the direct wave's power that no longer matches.
     *
     * @param correlation the mean of its members
     * @param lost its running mean
     * @param least the lowest that has been
     * @param wander the most by which it has exceeded that, beyond chance
     */
    public record Coherence(double correlation, double lost, double least, double wander) {}

    /** Weighted sums of a change over its first events or the baseline period, and over later ones fading with age. */
    public record Means(
            boolean fromBaseline,
            int earlyEvents,
            double earlyWeight,
            double earlySum,
            double lateWeight,
            double lateSum,
            long lateUs) {
        static final Means EMPTY = new Means(false, 0, 0, 0, 0, 0, 0);
    }
}
