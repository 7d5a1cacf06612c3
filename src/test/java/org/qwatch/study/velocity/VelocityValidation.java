package org.qwatch.study.velocity;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qwatch.Qwatch;
import org.qwatch.SharedData;
import org.qwatch.format.catalog.CatalogFile;
import org.qwatch.format.config.ConfigReader;
import org.qwatch.format.config.Setup;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.VelocityModel;
import org.qwatch.model.earth.Volcano;
import org.qwatch.model.event.Event;
import org.qwatch.numerics.Stats;
import org.qwatch.stage.Pipeline;
import org.qwatch.study.noise.GroupVelocity;
import org.qwatch.study.noise.Profiles;

/** Prints the figures of docs/validation.md. */
class VelocityValidation {
    @TempDir
    Path folder;

    @Test
    void aSlowBodyReturnsInItsPlace() throws IOException {
        Point centre = new Point(1, -0.7, 2.5);
        Picked picked =
                new Picked(folder.resolve("in"), 1, 10, 800, (phase, at) -> at.distanceKm(centre) < 1.5 ? 0.88 : 1);
        Path study = invert(picked.config(), picked.folder, "study");
        double[] rays = Picked.column(study.resolve("velocity.csv"), "rays", "");
        double[] latitudes = Picked.column(study.resolve("velocity.csv"), "latitude", "");
        double[] longitudes = Picked.column(study.resolve("velocity.csv"), "longitude", "");
        double[] depthsKm = Picked.column(study.resolve("velocity.csv"), "depth_km", "");
        IntFunction<Point> place = i -> Picked.FRAME.point(new Location(latitudes[i], longitudes[i], depthsKm[i]));
        for (Phase phase : Phase.values()) {
            double[] speeds =
                    Picked.column(study.resolve("velocity.csv"), phase == Phase.P ? "vp_km_s" : "vs_km_s", "");
            ToDoubleFunction<Integer> slower = i -> 1 - speeds[i] / Picked.start(phase, place.apply(i));
            List<Integer> crossed = IntStream.range(0, rays.length)
                    .filter(i -> rays[i] > 0)
                    .boxed()
                    .toList();
            int peak = Collections.max(crossed, Comparator.comparingDouble(slower));
            double artefact = crossed.stream()
                    .filter(i -> place.apply(i).distanceKm(centre) > 2.5)
                    .mapToDouble(slower)
                    .map(Math::abs)
                    .max()
                    .orElseThrow();
            System.out.printf(
                    "%s: %.1f%% slow, %.2f km from the centre; largest artefact %.1f%%%n",
                    phase, 100 * slower.applyAsDouble(peak), place.apply(peak).distanceKm(centre), 100 * artefact);
            assertThat(place.apply(peak).distanceKm(centre)).isLessThan(1.5);
            assertThat(slower.applyAsDouble(peak)).isGreaterThan(0.4 * 0.12).isGreaterThan(artefact);
        }
    }

    @Test
    void bothKindsOfDataFindAShallowLayerBetterThanEither() throws IOException {
        ToDoubleBiFunction<Phase, Point> layer = (phase, at) -> at.depthKm() > 0.8 ? 1 : phase == Phase.P ? 0.9 : 0.8;
        Picked picked = new Picked(folder.resolve("in"), 2, 10, 300, layer);
        Path dispersion = picked.dispersion(0.5, 0.8, 1.2, 1.8, 2.5);
        ToDoubleFunction<VelocityModel> error = model -> 100
                * Math.sqrt(IntStream.range(0, 25 * 15)
                        .mapToObj(
                                i -> new Point(2 * (i % 5) - 4, 2 * (i / 5 % 5) - 4, 0.1 + 0.2 * Math.floorDiv(i, 25)))
                        .mapToDouble(at -> Stats.square(model.speedKmS(Phase.S, at)
                                        / Picked.start(Phase.S, at)
                                        / layer.applyAsDouble(Phase.S, at)
                                - 1))
                        .average()
                        .orElseThrow());
        double picks = error.applyAsDouble(
                Picked.using(picked.config(), invert(picked.config(), picked.folder, "picks", "--iterations", "2"))
                        .volcano()
                        .velocity());
        Pipeline joint = Picked.using(
                picked.config(),
                invert(
                        picked.config(),
                        picked.folder,
                        "joint",
                        "--iterations",
                        "2",
                        "--dispersion",
                        dispersion.toString()));
        double both = error.applyAsDouble(joint.volcano().velocity());
        Volcano start = new Setup(picked.config(), ConfigReader.read(picked.config(), List.of()))
                .pipeline()
                .volcano();
        double waves = error.applyAsDouble(Profiles.of(
                start, GroupVelocity.read(dispersion, joint.network().get(), start.frame())));
        System.out.printf(
                "RMS error of Vs to 3 km: picks %.1f%%, surface waves %.1f%%, both %.1f%%%n", picks, waves, both);
        assertThat(both).isLessThan(picks).isLessThan(waves);
    }

    @Test
    void theFirstHalfOfWeiyuanPredictsTheSecond() throws IOException {
        Path config = SharedData.path("weiyuan-2019/qwatch.yaml");
        List<Event> events = CatalogFile.read(config.resolveSibling("catalog.xml"), warning -> {}).stream()
                .sorted(Comparator.comparingLong(Event::originUs))
                .toList();
        Pipeline before = new Setup(config, ConfigReader.read(config, List.of())).pipeline();
        Volcano volcano = before.volcano();
        Arrivals first = new Arrivals(
                "first", events.subList(0, events.size() / 2), before.network().get(), volcano, 1);
        Arrivals second = new Arrivals(
                "second",
                events.subList(events.size() / 2, events.size()),
                before.network().get(),
                volcano,
                1);
        new VelocityStudy(
                        volcano,
                        first,
                        new SurfaceWaves(List.of(), volcano.grid()),
                        new VelocityStudy.Settings(5, null, 1, List.of(), 1))
                .write(folder, before, fraction -> {});
        Misfit old = relocated(second, volcano);
        Misfit fresh = relocated(second, Picked.using(config, folder).volcano());
        System.out.print(Misfit.TABLE.header() + Misfit.TABLE.line(old) + Misfit.TABLE.line(fresh));
        assertThat(fresh.p().rmsS()).isLessThan(old.p().rmsS());
        assertThat(fresh.s().rmsS()).isLessThan(old.s().rmsS());
    }

    private static Misfit relocated(Arrivals arrivals, Volcano volcano) {
        double[] delaysS = arrivals.terms().stream()
                .mapToDouble(key -> volcano.corrections().delayS(key.station(), key.phase()))
                .toArray();
        return Misfit.of(
                Misfit.Stage.RELOCATED,
                arrivals.earthquakes().stream()
                        .map(each -> new Relocation(each, volcano.grid(), volcano.velocity(), delaysS, false)
                                .from(each.listed(), new PickErrors(0.05, 0.1), true))
                        .toList(),
                Double.NaN);
    }

    private Path invert(Path config, Path catalogue, String name, String... options) {
        Path study = folder.resolve(name);
        System.out.print(Qwatch.succeed(
                        Stream.concat(Stream.of("velocity", config, catalogue, "--out", study), Stream.of(options))
                                .toArray())
                .out());
        return study;
    }
}
