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
import org.qwatch.study.inversion.InversionSettings;
import org.qwatch.study.inversion.MeasuredPath;
import org.qwatch.study.inversion.RayCoverage;
import org.qwatch.study.inversion.RaySet;
import org.qwatch.study.inversion.RelativePath;

/** The stored paths that a subject can use, and whether they are enough for a tomography. */
public final class PathSelection {
    private static final int LEAST_RAYS = 50;
    private static final int LEAST_STATIONS = 3;
    private static final int LEAST_PLACES = 10;

    private final StoredPaths stored;
    private final Volcano volcano;
    private final StudyTarget subject;
    private final List<StoredPaths.Stored> inPeriod;
    private final List<StoredPaths.Stored> inReference;
    private final RaySet raySet;

    public PathSelection(
            StoredPaths stored,
            List<RelativePath> distant,
            Volcano volcano,
            StudyTarget subject,
            InversionSettings method) {
        this.stored = stored;
        this.volcano = volcano;
        this.subject = subject;
        TimeSpan reference = subject.reference();
        inPeriod = stored.of(subject.phase(), subject.period());
        inReference = reference == null ? List.of() : stored.of(subject.phase(), reference);
        raySet = reference == null
                ? RaySet.absolute(
                        volcano, subject.phase(), method, paths(inPeriod, StoredPaths.Stored::calibrated), distant)
                : RaySet.difference(
                        volcano,
                        subject.phase(),
                        method,
                        paths(inPeriod, any -> true),
                        paths(inReference, any -> true));
    }

    /** Returns the rays, or throws an {@link InputException} that says why they are too few. */
    public RaySet raySet() {
        if (!isEnough()) {
            throw new InputException(stored.file() + ": too few rays for a tomography. " + shortfall());
        }
        if (subject.rock() != null && Double.isNaN(centreHz())) {
            throw new InputException(
                    stored.file() + ": --temperature needs the fitted bands; fill in band_low_hz and band_high_hz");
        }
        return raySet;
    }

    /** Returns the P waves that go with a study of 1/Qs, if there are enough for Qp/Qs. */
    public Optional<RaySet> companion() {
        if (subject.phase() == Phase.P || raySet.isDifference()) {
            return Optional.empty();
        }
        PathSelection p = new PathSelection(
                stored, List.of(), volcano, new StudyTarget(Phase.P, subject.period(), null, null), raySet.method());
        return p.isEnough() ? Optional.of(p.raySet) : Optional.empty();
    }

    StudyTarget subject() {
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
                                accepted - raySet.outside() - raySet.paths().size(),
                                raySet.isDifference() ? "have no match in the other period" : "are uncalibrated",
                                raySet.outside(),
                                raySet.paths().size(),
                                raySet.rays() - raySet.relativeRays(),
                                raySet.places() - raySet.relativePlaces(),
                                raySet.stations())
                + (raySet.relativeRays() == 0
                        ? ""
                        : ", and " + raySet.relativeRays() + " rays from distant sources join them");
    }

    /** Says when the earthquakes were. */
    String span() {
        return span(inPeriod) + (raySet.isDifference() ? ", less " + span(inReference) : "");
    }

    private static String span(List<StoredPaths.Stored> paths) {
        LongSummaryStatistics times =
                paths.stream().mapToLong(StoredPaths.Stored::originUs).summaryStatistics();
        return Time.instant(Time.floor(times.getMin(), Time.SECOND)) + " to "
                + Time.instant(Time.floor(times.getMax(), Time.SECOND));
    }

    private boolean hasRays() {
        return !raySet.paths().isEmpty()
                && raySet.rays() >= LEAST_RAYS
                && raySet.stations() >= LEAST_STATIONS
                && raySet.places() >= LEAST_PLACES;
    }

    private boolean isEnough() {
        return hasRays() && RayCoverage.of(raySet).resolved().length > 0;
    }

    private String shortfall() {
        if (hasRays()) {
            return "No cell has " + raySet.method().leastRays()
                    + " rays and a view from two stations; raise grid.cell-km, or replay a longer period";
        }
        String cure;
        if (raySet.outside() > raySet.paths().size()) {
            cure = "enlarge the grid";
        } else if (raySet.isDifference()) {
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
