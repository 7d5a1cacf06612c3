package org.qwatch.locate;

import java.util.ArrayList;
import java.util.List;
import org.qwatch.earth.Grid;
import org.qwatch.earth.Phase;
import org.qwatch.earth.Point;
import org.qwatch.earth.Volcano;
import org.qwatch.waveform.Time;

/**
 * Finds the source that explains most picks, given that one of them, the anchor, is its P wave. The volume around the
 * grid is cut into boxes; the best are halved in each direction, again and again, and the tolerance shrinks with them.
 */
final class BeamSearch {
    private static final int COLUMNS = 12;
    private static final int LAYERS = 4;
    private static final int HALVINGS = 4;
    private static final int BEAM = 30;

    /** The search reaches beyond the grid so that earthquakes outside it are found there and not on its edge. */
    private static final double REACH = 1.4;

    /** A trial source, and the sum of the weights of the picks that fit it, each reduced by its misfit. */
    record Trial(Hypocentre hypocentre, double score) {}

    private final Volcano volcano;
    private final Tolerance tolerance;

    BeamSearch(Volcano volcano, Tolerance tolerance) {
        this.volcano = volcano;
        this.tolerance = tolerance;
    }

    Trial best(Site anchor, long anchorUs, List<Gather> gathers) {
        Grid grid = volcano.grid();
        double widthKm = 2 * REACH * grid.halfWidthKm() / COLUMNS;
        double heightKm = REACH * (grid.bottomKm() - grid.topKm()) / LAYERS;
        List<Point> centres = new ArrayList<>();
        for (int i = 0; i < COLUMNS * COLUMNS * LAYERS; i++) {
            int row = (i / COLUMNS) % COLUMNS;
            int layer = i / (COLUMNS * COLUMNS);
            centres.add(new Point(
                    (i % COLUMNS + 0.5 - COLUMNS / 2.0) * widthKm,
                    (row + 0.5 - COLUMNS / 2.0) * widthKm,
                    grid.topKm() + (layer + 0.5) * heightKm));
        }
        Sheet[] sheets = gathers.stream()
                .filter(gather -> !gather.readings().isEmpty())
                .map(gather -> new Sheet(gather, anchorUs))
                .toArray(Sheet[]::new);
        for (int level = 0; ; level++) {
            double radiusKm = level == HALVINGS ? 0 : Math.sqrt(2 * widthKm * widthKm + heightKm * heightKm) / 2;
            List<Trial> beam = new ArrayList<>();
            for (Point centre : centres) {
                keep(beam, trial(centre, radiusKm, anchor, anchorUs, sheets));
            }
            if (level == HALVINGS) {
                return beam.get(0);
            }
            widthKm /= 2;
            heightKm /= 2;
            centres = new ArrayList<>();
            for (Trial trial : beam) {
                for (int corner = 0; corner < 8; corner++) {
                    centres.add(trial.hypocentre()
                            .point()
                            .plus(
                                    ((corner & 1) - 0.5) * widthKm,
                                    (((corner >> 1) & 1) - 0.5) * widthKm,
                                    ((corner >> 2) - 0.5) * heightKm));
                }
            }
        }
    }

    private static void keep(List<Trial> beam, Trial trial) {
        int place = beam.size();
        while (place > 0 && beam.get(place - 1).score() < trial.score()) {
            place--;
        }
        if (place < BEAM) {
            beam.add(place, trial);
            if (beam.size() > BEAM) {
                beam.remove(BEAM);
            }
        }
    }

    private Trial trial(Point centre, double radiusKm, Site anchor, long anchorUs, Sheet[] sheets) {
        double originS = -anchor.travelS(Phase.P, centre);
        double slackS = radiusKm / volcano.velocity().speedKmS(Phase.P, centre);
        double score = 0;
        for (Sheet sheet : sheets) {
            double pS = sheet.site.travelS(Phase.P, centre);
            double sS = sheet.site.travelS(Phase.S, centre);
            score += tolerance.worth(Phase.P, pS)
                    * sheet.score(
                            originS + pS,
                            tolerance.seconds(Phase.P, pS) + slackS,
                            originS + sS,
                            tolerance.seconds(Phase.S, sS) + 1.5 * slackS);
        }
        return new Trial(new Hypocentre(centre, anchorUs + Time.micros(originS)), score);
    }

    /** One station's readings as plain arrays, in seconds from the anchor. */
    private static final class Sheet {
        final Site site;
        private final double[] times;
        private final double[] weights;
        private final boolean[] isP;

        Sheet(Gather gather, long anchorUs) {
            site = gather.site();
            times = new double[gather.readings().size()];
            weights = new double[times.length];
            isP = new boolean[times.length];
            for (int i = 0; i < times.length; i++) {
                Gather.Reading reading = gather.readings().get(i);
                times[i] = Time.seconds(reading.pick().timeUs() - anchorUs);
                weights[i] = reading.weight();
                isP[i] = reading.pick().phase() == Phase.P;
            }
        }

        /** One onset cannot be both phases: a reading counts as S only if it is nearer the predicted S than the P. */
        double score(double pS, double pToleranceS, double sS, double sToleranceS) {
            double p = 0;
            double s = 0;
            double pTime = Double.NaN;
            for (int i = 0; i < times.length; i++) {
                double misfit = (times[i] - pS) / pToleranceS;
                if (isP[i] && weights[i] * (1 - misfit * misfit) > p) {
                    p = weights[i] * (1 - misfit * misfit);
                    pTime = times[i];
                }
            }
            for (int i = 0; i < times.length; i++) {
                double misfit = (times[i] - sS) / sToleranceS;
                if (!isP[i] && times[i] != pTime && weights[i] * (1 - misfit * misfit) > s) {
                    s = weights[i] * (1 - misfit * misfit);
                }
            }
            return p + s;
        }
    }
}
