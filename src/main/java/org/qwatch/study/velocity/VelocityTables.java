package org.qwatch.study.velocity;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qwatch.format.table.Schema;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.LayeredModel;
import org.qwatch.model.earth.LocalFrame;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.StationCorrections;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.event.Event;
import org.qwatch.model.onset.Pick;
import org.qwatch.model.waveform.Time;
import org.qwatch.study.inversion.LCurve;
import org.qwatch.study.report.CheckerboardTable;

/** The CSV tables of a velocity study. docs/velocity.md explains their columns. */
public final class VelocityTables {
    /** The files whose names a study's own inputs are likely to have. */
    public static final List<String> LIKE_INPUTS = List.of(
            "velocity.csv",
            "velocity-1d.csv",
            "station-corrections.csv",
            "station-corrections-1d.csv",
            "events.csv",
            "picks.csv");

    /** A station's correction, with how many of its picks were kept and rejected as outliers. */
    record Correction(StationCorrections.Key key, double delayS, int kept, int outliers) {}

    private record Node(Location place, LayeredModel.Row speeds, int pRays, int sRays) {}

    private record Origin(String id, long originUs, Location place, Misfit.Spread fit, double shiftKm) {}

    static final Schema<Arrivals.Rejected> REJECTED = picks("rejected", Arrivals.Rejected::pick)
            .number("residual_s", 3, Arrivals.Rejected::residualS)
            .choice("reason", Arrivals.Rejected::fault);

    private static final Schema<Relocation.Residual> PICKS = VelocityTables.<Relocation.Residual>picks(
                    "picks", row -> row.arrival().pick())
            .text("channel", row -> row.arrival().pick().channel().toString())
            .number("error_s", 3, row -> row.arrival().pick().errorS())
            .number("residual_s", 4, Relocation.Residual::seconds);

    private static final Schema<Origin> EVENTS = Schema.<Origin>named("events")
            .text("event_id", Origin::id)
            .time("origin_time", Origin::originUs)
            .number("latitude", 5, row -> row.place().latitude())
            .number("longitude", 5, row -> row.place().longitude())
            .number("depth_km", 3, row -> row.place().depthKm())
            .number("rms_s", 4, row -> row.fit().rmsS())
            .number("picks", 0, row -> row.fit().picks())
            .number("shift_km", 3, Origin::shiftKm)
            .choice("quality", row -> row.fit().picks() > 0 ? Event.Quality.GOOD : Event.Quality.POOR);

    private static final Schema<Node> VELOCITY = speeds(
                    Schema.<Node>named("velocity")
                            .number("latitude", 6, row -> row.place().latitude())
                            .number("longitude", 6, row -> row.place().longitude()),
                    Node::speeds)
            .number("rays", 0, row -> row.pRays() + row.sRays())
            .number("p_rays", 0, Node::pRays)
            .number("s_rays", 0, Node::sRays);

    private final LocalFrame frame;
    private final VelocityStudy.Outcome outcome;
    private final Solution last;

    VelocityTables(Volcano volcano, VelocityStudy.Outcome outcome) {
        this.outcome = outcome;
        frame = volcano.frame();
        last = outcome.last();
    }

    static Schema<Correction> correctionTable(String name) {
        return Schema.<Correction>named(name)
                .text("station", row -> row.key().station())
                .with("phase", row -> row.key().phase().name())
                .number("delay_s", 4, Correction::delayS)
                .number("picks", 0, Correction::kept)
                .number("outliers", 0, Correction::outliers);
    }

    void write(Path directory) throws IOException {
        VELOCITY.write(directory, nodes());
        correctionTable("station-corrections").write(directory, corrections(last).stream());
        speeds(Schema.<LayeredModel.Row>named("velocity-1d"), row -> row)
                .write(directory, last.speeds().profile().stream());
        correctionTable("station-corrections-1d").write(directory, corrections(outcome.layered()).stream());
        EVENTS.write(directory, origins());
        PICKS.write(directory, last.sound().stream().flatMap(event -> last.kept(event).stream()));
        REJECTED.write(directory, rejected().stream());
        Misfit.TABLE.write(directory, outcome.misfits().stream());
        CheckerboardTable boards =
                new CheckerboardTable(last.speeds().perturbation().grid(), "phase");
        outcome.resolution()
                .boards()
                .forEach(each -> boards.add(each.board(), each.phase().name()));
        boards.write(directory);
        LCurve.TABLE.write(directory, outcome.curve().knots().stream());
    }

    List<Correction> corrections(Solution solution) {
        List<StationCorrections.Key> keys = outcome.arrivals().terms();
        int[] kept = new int[keys.size()];
        int[] outliers = new int[keys.size()];
        solution.sound().stream()
                .flatMap(Relocation.Located::residuals)
                .forEach(each -> (solution.errors().rejects(each) ? outliers : kept)
                        [each.arrival().term()]++);
        return IntStream.range(0, keys.size())
                .mapToObj(i -> new Correction(keys.get(i), solution.delaysS()[i], kept[i], outliers[i]))
                .sorted(Comparator.comparing((Correction row) -> row.key().station())
                        .thenComparing(row -> row.key().phase()))
                .toList();
    }

    List<Arrivals.Rejected> rejected() {
        List<Arrivals.Rejected> rejected = new ArrayList<>(outcome.arrivals().rejected());
        for (Relocation.Located event : last.events()) {
            Arrivals.Fault ofEvent = last.fault(event);
            for (Relocation.Residual each : event.fitted()) {
                Arrivals.Fault fault = last.errors().rejects(each) ? Arrivals.Fault.OUTLIER : ofEvent;
                if (fault != null) {
                    rejected.add(new Arrivals.Rejected(each.arrival().pick(), each.seconds(), fault));
                }
            }
        }
        rejected.sort(Comparator.comparing(Arrivals.Rejected::pick, Pick.IN_TIME));
        return rejected;
    }

    /** Returns every event of the catalogue. One that could not be located keeps its place. */
    private Stream<Origin> origins() {
        Map<String, Relocation.Located> located = new HashMap<>();
        last.sound().forEach(each -> located.put(each.earthquake().event().id(), each));
        return outcome.arrivals().events().stream().map(event -> {
            Relocation.Located found = located.get(event.id());
            return found == null
                    ? new Origin(
                            event.id(), event.originUs(), event.location(), Misfit.Spread.of(Stream.of()), Double.NaN)
                    : new Origin(
                            event.id(),
                            event.originUs() + Time.micros(found.originS()),
                            frame.location(found.point()),
                            Misfit.Spread.of(last.kept(found).stream()),
                            found.point().distanceKm(found.earthquake().listed()));
        });
    }

    /** Samples the model on meridians and parallels, which meet its nodes due north and due east of the volcano. */
    private Stream<Node> nodes() {
        double[] acrossKm = last.speeds().acrossKm();
        Grid grid = last.speeds().perturbation().grid();
        return IntStream.range(0, acrossKm.length * acrossKm.length).boxed().flatMap(at -> {
            Location place = new Location(
                    frame.location(new Point(0, acrossKm[at / acrossKm.length], 0))
                            .latitude(),
                    frame.location(new Point(acrossKm[at % acrossKm.length], 0, 0))
                            .longitude(),
                    0);
            Point point = frame.point(place);
            return last.speeds().column(point.eastKm(), point.northKm()).stream()
                    .map(row -> {
                        int cell = grid.cell(point.plus(0, 0, row.depthKm()));
                        return new Node(
                                place,
                                row,
                                cell < 0 ? 0 : outcome.resolution().p().rays()[cell],
                                cell < 0 ? 0 : outcome.resolution().s().rays()[cell]);
                    });
        });
    }

    private static <R> Schema<R> speeds(Schema<R> table, Function<R, LayeredModel.Row> speeds) {
        return table.number("depth_km", 3, row -> speeds.apply(row).depthKm())
                .number("vp_km_s", 4, row -> speeds.apply(row).vpKmS())
                .number("vs_km_s", 4, row -> speeds.apply(row).vsKmS());
    }

    private static <R> Schema<R> picks(String name, Function<R, Pick> pick) {
        return Schema.<R>named(name)
                .time("time", row -> pick.apply(row).timeUs())
                .text("station", row -> pick.apply(row).channel().stationId())
                .with("phase", row -> pick.apply(row).phase().name())
                .text("event_id", row -> pick.apply(row).eventId());
    }
}
