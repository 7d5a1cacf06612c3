package org.qwatch.study.noise;

import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.qwatch.model.earth.LayeredModel;
import org.qwatch.model.earth.Point;
import org.qwatch.model.earth.VelocityModel;
import org.qwatch.model.earth.Volcano;

/** Gives other tests what {@code noise} makes of group velocities alone. */
public final class Profiles {
    private Profiles() {}

    public static VelocityModel of(Volcano start, List<GroupVelocity> measured) {
        List<GroupVelocityMap> curve = measured.stream()
                .collect(Collectors.groupingBy(GroupVelocity::periodS, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(each -> GroupVelocityMap.of(each, start.grid()))
                .toList();
        return new LayeredModel(
                ShearProfile.fit(start.velocity(), new Point(0, 0, 0), curve).levels().stream()
                        .map(each -> new LayeredModel.Row(each.depthKm(), each.vpKmS(), each.vsKmS()))
                        .toList(),
                LayeredModel.Interpolation.LINEAR);
    }
}
