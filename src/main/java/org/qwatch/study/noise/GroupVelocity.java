package org.qwatch.study.noise;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.qwatch.format.table.Schema;
import org.qwatch.format.text.Column;
import org.qwatch.format.text.InputException;
import org.qwatch.format.text.Limit;
import org.qwatch.format.text.Table;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.network.Network;
import org.qwatch.study.report.StudySummary;

/**
 * The Rayleigh group velocity between two stations at one period: a row of dispersion.csv.
 *
 * @param sigmaKmS NaN where it is not known
 */
public record GroupVelocity(StationPair pair, double periodS, double groupKmS, double sigmaKmS) {
    /** Straight paths and flat layers are no truer than this share, however well a measurement repeats. */
    private static final double LEAST_ERROR = 0.01;

    private static final double UNSTATED_ERROR = 0.03;
    private static final Column PERIOD = Column.named("period_s");
    private static final Column GROUP = Column.named("group_km_s");
    private static final Column SIGMA = Column.named("sigma_km_s");

    static final Schema<GroupVelocity> TABLE = StationPair.table("dispersion", GroupVelocity::pair)
            .with("period_s", row -> StudySummary.plain(row.periodS()))
            .number("group_km_s", 4, GroupVelocity::groupKmS)
            .number("sigma_km_s", 4, GroupVelocity::sigmaKmS)
            .number("distance_km", 3, row -> row.pair().distanceKm());

    /** Reads a dispersion.csv, or throws an {@link InputException}. */
    public static List<GroupVelocity> read(Path file, Network network, LocalFrame frame) {
        Limit.TYPED_TABLE_BYTES.checkSize(file, "give fewer periods");
        List<GroupVelocity> rows = new ArrayList<>();
        Table.read(
                file,
                List.of(StationPair.A, StationPair.B, PERIOD, GROUP),
                row -> rows.add(new GroupVelocity(
                        StationPair.read(row, network, frame),
                        row.number(PERIOD, 0.02, 300),
                        row.number(GROUP, 0.05, 6),
                        row.has(SIGMA) ? row.number(SIGMA, 0, 6) : Double.NaN)));
        if (rows.isEmpty()) {
            throw new InputException(
                    file + ": no rows under the header; give a dispersion.csv as 'qwatch noise' writes it");
        }
        return List.copyOf(rows);
    }

    public double seconds() {
        return pair.distanceKm() / groupKmS;
    }

    /** Returns the error of the travel time, as an inversion should take it. */
    public double errorS() {
        return seconds() * (Double.isNaN(sigmaKmS) ? UNSTATED_ERROR : Math.hypot(LEAST_ERROR, sigmaKmS / groupKmS));
    }
}
