package org.qwatch.study.velocity;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qwatch.model.earth.Grid;
import org.qwatch.model.earth.GriddedModel;
import org.qwatch.model.earth.Lattice;
import org.qwatch.model.earth.LayeredModel;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.VelocityModel;
import org.qwatch.numerics.Stats;

/**
 * A model in the making: a profile, linear between its rows, times a perturbation. It is 1-D while the perturbation's
 * grid has one column.
 */
record TrialModel(List<LayeredModel.Row> profile, Perturbation perturbation) {
    /** Layers of nodes are half a cell thick at the top, and thicken by this share of their depth as resolution fades. */
    private static final double THICKENING = 0.12;

    private static final int ROWS_PER_LAYER = 2;
    private static final int SAMPLES = 5;

    /** Times are solved for half as far again as the grid reaches. */
    static final double REACH = 1.5;

    /** No rock has a lower Vp/Vs. */
    private static final double LEAST_RATIO = 1.3;

    /** Returns the configuration's grid with its layers split, for speed changes faster with depth than 1/Q is resolved. */
    static Grid nodes(Grid given) {
        List<Double> tops = new ArrayList<>();
        for (int layer = 0; layer < given.layers(); layer++) {
            double topKm = given.layerTopsKm().get(layer);
            double heightKm = given.layerBottomKm(layer) - topKm;
            double wantedKm = given.cellKm() / 2 + THICKENING * (topKm + heightKm / 2 - given.topKm());
            long parts = Math.max(1, Math.round(heightKm / wantedKm));
            for (int part = 0; part < parts; part++) {
                tops.add(topKm + heightKm * part / parts);
            }
        }
        return new Grid(given.halfWidthKm(), given.cellKm(), List.copyOf(tops), given.bottomKm(), given.surface());
    }

    /** Returns a model's mean profile, ready to be perturbed in one dimension, where all rays pool and layers can be half as thick. */
    static TrialModel averaged(VelocityModel start, Grid nodes) {
        List<Double> tops = IntStream.range(0, nodes.layers())
                .boxed()
                .flatMap(layer -> Stream.of(
                        nodes.layerTopsKm().get(layer),
                        (nodes.layerTopsKm().get(layer) + nodes.layerBottomKm(layer)) / 2))
                .toList();
        Perturbation column =
                Perturbation.none(new Grid(nodes.halfWidthKm(), 2 * nodes.halfWidthKm(), tops, nodes.bottomKm()));
        double[] depthsKm = rowDepthsKm(column);
        List<LayeredModel.Row> rows = new ArrayList<>();
        for (int i = 0; i < depthsKm.length; i++) {
            double spanKm = depthsKm[Math.max(i, 1)] - depthsKm[Math.max(i, 1) - 1];
            rows.add(new LayeredModel.Row(
                    depthsKm[i],
                    mean(start, Phase.P, nodes, depthsKm[i], spanKm),
                    mean(start, Phase.S, nodes, depthsKm[i], spanKm)));
        }
        return new TrialModel(List.copyOf(rows), column);
    }

    boolean isLayered() {
        return perturbation.grid().side() == 1;
    }

    /** Makes the speeds under the volcano the profile of a model that may vary on a grid. */
    TrialModel freed(Grid nodes) {
        return new TrialModel(column(0, 0), Perturbation.none(nodes));
    }

    TrialModel with(double[] values) {
        return new TrialModel(profile, perturbation.with(values));
    }

    /** Returns the speeds at the profile's depths, within what a velocity file may hold. */
    List<LayeredModel.Row> column(double eastKm, double northKm) {
        return profile.stream()
                .map(row -> {
                    Point at = new Point(eastKm, northKm, row.depthKm());
                    double vpKmS = Stats.clamp(row.vpKmS() * perturbation.factor(Phase.P, at), 0.1, 12);
                    double vsKmS = row.vsKmS() * perturbation.factor(Phase.S, at);
                    return new LayeredModel.Row(row.depthKm(), vpKmS, Stats.clamp(vsKmS, 0.05, vpKmS / LEAST_RATIO));
                })
                .toList();
    }

    /** Returns the model that rays are traced in. A draft has coarser times. */
    VelocityModel model(boolean draft) {
        if (isLayered()) {
            return new LayeredModel(column(0, 0), LayeredModel.Interpolation.LINEAR);
        }
        double[] across = acrossKm();
        int area = across.length * across.length;
        float[] p = new float[area * profile.size()];
        float[] s = new float[p.length];
        for (int at = 0; at < area; at++) {
            List<LayeredModel.Row> column = column(across[at % across.length], across[at / across.length]);
            for (int level = 0; level < column.size(); level++) {
                p[level * area + at] = (float) column.get(level).vpKmS();
                s[level * area + at] = (float) column.get(level).vsKmS();
            }
        }
        double[] depthsKm =
                profile.stream().mapToDouble(LayeredModel.Row::depthKm).toArray();
        GriddedModel model = new GriddedModel(
                new Lattice(across, across, depthsKm, p),
                new Lattice(across, across, depthsKm, s),
                perturbation.grid());
        return draft ? model.draft() : model;
    }

    /** Returns the places of the nodes along either horizontal axis. */
    double[] acrossKm() {
        Grid grid = perturbation.grid();
        return IntStream.range(0, grid.side())
                .mapToDouble(cell -> grid.centre(cell).eastKm())
                .toArray();
    }

    /** Returns the depths of the nodes with some between, which keep the starting model's detail, and more below. */
    private static double[] rowDepthsKm(Perturbation column) {
        Grid grid = column.grid();
        DoubleStream.Builder depths = DoubleStream.builder().add(grid.topKm());
        double aboveKm = grid.topKm();
        for (double nodeKm : column.depthsKm()) {
            for (int part = 1; part <= ROWS_PER_LAYER; part++) {
                depths.add(aboveKm + (nodeKm - aboveKm) * part / ROWS_PER_LAYER);
            }
            aboveKm = nodeKm;
        }
        while (aboveKm - grid.topKm() < REACH * Math.max(grid.bottomKm() - grid.topKm(), grid.halfWidthKm())) {
            aboveKm += THICKENING * (aboveKm - grid.topKm());
            depths.add(aboveKm);
        }
        return depths.build().map(km -> Math.rint(1000 * km) / 1000).distinct().toArray();
    }

    /** Averages slowness over a span of depth and the inner half of the grid. */
    private static double mean(VelocityModel model, Phase phase, Grid grid, double depthKm, double spanKm) {
        IntToDoubleFunction offset = i -> (i % SAMPLES + 0.5) / SAMPLES - 0.5;
        return 1
                / IntStream.range(0, SAMPLES * SAMPLES * SAMPLES)
                        .mapToObj(i -> new Point(
                                grid.halfWidthKm() * offset.applyAsDouble(i),
                                grid.halfWidthKm() * offset.applyAsDouble(i / SAMPLES),
                                depthKm + spanKm * offset.applyAsDouble(i / SAMPLES / SAMPLES)))
                        .mapToDouble(at -> 1 / model.speedKmS(phase, at))
                        .average()
                        .orElseThrow();
    }
}
