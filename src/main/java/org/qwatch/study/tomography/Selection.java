package org.qwatch.study.tomography;

import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.function.Predicate;
import org.qwatch.format.text.InputException;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.waveform.Time;
import org.qwatch.numerics.Stats;
import org.qwatch.study.inversion.MeasuredPath;
import org.qwatch.study.inversion.Method;
import org.qwatch.study.inversion.RelativePath;
import org.qwatch.study.inversion.Sampling;
import org.qwatch.study.inversion.Survey;

/** The stored paths that a subject can use, and whether they are enough for a tomography. */
public final class Selection {
    private static final int LEAST_RAYS = 50;
    private static final int LEAST_STATIONS = 3;
    private static final int LEAST_PLACES = 10;

    private final StoredPaths stored;
    private final Volcano volcano;
    private final Subject subject;
    private final List<StoredPaths.Stored> inPeriod;
    private final List<StoredPaths.Stored> inReference;
    private final Survey survey;

    public Selection(StoredPaths stored, List<RelativePath> distant, Volcano volcano, Subject subject, Method method) {
        this.stored = stored;
        this.volcano = volcano;
        this.subject = subject;
        Period reference = subject.reference();
        inPeriod = stored.of(subject.phase(), subject.period());
        inReference = reference == null ? List.of() : stored.of(subject.phase(), reference);
        survey = reference == null
                ? Survey.absolute(
                        volcano, subject.phase(), method, paths(inPeriod, StoredPaths.Stored::calibrated), distant)
                : Survey.difference(
                        volcano,
                        subject.phase(),
                        method,
                        paths(inPeriod, any -> true),
                        paths(inReference, any -> true));
    }

    /** Returns the survey, or throws an {@link InputException} that says why it is too small. */
    public Survey survey() {
        if (!isEnough()) {
            throw new InputException(stored.file() + ": too few rays for a tomography. " + shortfall());
        }
        if (subject.rock() != null && Double.isNaN(centreHz())) {
            throw new InputException(
                    stored.file() + ": --temperature needs the fitted bands; fill in band_low_hz and band_high_hz");
        }
        return survey;
    }

    /** Returns the P waves that go with a study of 1/Qs, if there are enough for Qp/Qs. */
    public Optional<Survey> companion() {
        if (subject.phase() == Phase.P || survey.isDifference()) {
            return Optional.empty();
        }
        Selection p = new Selection(
                stored, List.of(), volcano, new Subject(Phase.P, subject.period(), null, null), survey.method());
        return p.isEnough() ? Optional.of(p.survey) : Optional.empty();
    }

    Subject subject() {
        return subject;
    }

    /** Returns the median centre of the fitted bands. */
    double centreHz() {
        return Stats.median(inPeriod, StoredPaths.Stored::centreHz);
    }

    /** Says in a sentence what became of the paths. */
    String account() {
        int accepted = inPeriod.size() + inReference.size();
        return "Of %d accepted %s paths of good events, %d %s and %d leave the grid; the other %d average to %d rays, from %d places to %d stations"
                        .formatted(
                                accepted,
                                subject.phase(),
                                accepted - survey.outside() - survey.paths().size(),
                                survey.isDifference() ? "have no match in the other period" : "are uncalibrated",
                                survey.outside(),
                                survey.paths().size(),
                                survey.rays() - survey.relativeRays(),
                                survey.places() - survey.relativePlaces(),
                                survey.stations())
                + (survey.relativeRays() == 0
                        ? ""
                        : ", and " + survey.relativeRays() + " rays from distant sources join them");
    }

    /** Says when the earthquakes were. */
    String span() {
        return span(inPeriod) + (survey.isDifference() ? ", less " + span(inReference) : "");
    }

    private static String span(List<StoredPaths.Stored> paths) {
        LongSummaryStatistics times =
                paths.stream().mapToLong(StoredPaths.Stored::originUs).summaryStatistics();
        return Time.instant(Time.floor(times.getMin(), Time.SECOND)) + " to "
                + Time.instant(Time.floor(times.getMax(), Time.SECOND));
    }

    private boolean hasRays() {
        return !survey.paths().isEmpty()
                && survey.rays() >= LEAST_RAYS
                && survey.stations() >= LEAST_STATIONS
                && survey.places() >= LEAST_PLACES;
    }

    private boolean isEnough() {
        return hasRays() && Sampling.of(survey).resolved().length > 0;
    }

    private String shortfall() {
        if (hasRays()) {
            return "No cell has " + survey.method().leastRays()
                    + " rays and a view from two stations; raise grid.cell-km, or replay a longer period";
        }
        String cure;
        if (survey.outside() > survey.paths().size()) {
            cure = "enlarge the grid";
        } else if (survey.isDifference()) {
            cure = "lengthen the periods, or raise --like-km";
        } else if (2 * paths(inPeriod, StoredPaths.Stored::calibrated).size() < inPeriod.size()) {
            cure = "give the stations' responses, or compare two periods with --reference, which needs none";
        } else {
            cure = "use a longer period with more earthquakes";
        }
        return "%s. It takes at least %d rays, from %d places to %d stations; %s"
                .formatted(account(), LEAST_RAYS, LEAST_PLACES, LEAST_STATIONS, cure);
    }

    private static List<MeasuredPath> paths(List<StoredPaths.Stored> all, Predicate<StoredPaths.Stored> wanted) {
        return all.stream().filter(wanted).map(StoredPaths.Stored::path).toList();
    }
}
