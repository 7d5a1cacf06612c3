package org.qwatch.study.velocity;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.qwatch.format.table.Schema;
import org.qwatch.model.earth.Phase;
import org.qwatch.numerics.Stats;

/**
 * How well one stage of the study fits the picks, outliers included. A figure without picks is NaN.
 *
 * @param groupTimes the RMS residual of the surface waves, as a share of their times
 */
record Misfit(Stage stage, Spread p, Spread s, Spread heldOutP, Spread heldOutS, double groupTimes) {
    /** The stages, in order. All but the last do without the held-out picks. */
    enum Stage {
        /** The catalogue's hypocentres, in the configured model with its corrections. */
        LISTED,
        RELOCATED,
        ONE_D,
        THREE_D,
        FINAL
    }

    /** The root mean square and the median size of some residuals. */
    record Spread(int picks, double rmsS, double medianS) {
        static Spread of(Stream<Relocation.Residual> residuals) {
            double[] sizesS =
                    residuals.mapToDouble(each -> Math.abs(each.seconds())).toArray();
            return new Spread(sizesS.length, Math.sqrt(Stats.power(sizesS, 0, sizesS.length)), Stats.median(sizesS));
        }

        static Spread of(
                List<Relocation.Located> events,
                Function<Relocation.Located, List<Relocation.Residual>> picks,
                Phase phase) {
            return of(events.stream()
                    .flatMap(event -> picks.apply(event).stream())
                    .filter(each -> each.arrival().phase() == phase));
        }
    }

    static final Schema<Misfit> TABLE = table();

    static Misfit of(Stage stage, List<Relocation.Located> events, double groupTimes) {
        return new Misfit(
                stage,
                Spread.of(events, Relocation.Located::fitted, Phase.P),
                Spread.of(events, Relocation.Located::fitted, Phase.S),
                Spread.of(events, Relocation.Located::heldOut, Phase.P),
                Spread.of(events, Relocation.Located::heldOut, Phase.S),
                groupTimes);
    }

    private static Schema<Misfit> table() {
        Schema<Misfit> table = Schema.<Misfit>named("residuals").choice("stage", Misfit::stage);
        table = columns(columns(table, "p", Misfit::p), "s", Misfit::s);
        table = columns(columns(table, "held_out_p", Misfit::heldOutP), "held_out_s", Misfit::heldOutS);
        return table.number("group_rms_percent", 2, row -> 100 * row.groupTimes());
    }

    private static Schema<Misfit> columns(Schema<Misfit> table, String name, Function<Misfit, Spread> spread) {
        return table.number(name + "_rms_s", 4, row -> spread.apply(row).rmsS())
                .number(name + "_median_s", 4, row -> spread.apply(row).medianS());
    }
}
