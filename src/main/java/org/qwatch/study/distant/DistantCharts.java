package org.qwatch.study.distant;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.qwatch.model.earth.Point;
import org.qwatch.model.waveform.Time;
import org.qwatch.study.report.Chart;
import org.qwatch.study.report.StudyPage;

/** The charts of what was measured at the stations. */
final class DistantCharts {

    private DistantCharts() {}

    static void addStations(StudyPage page, List<RelativeValue> values, List<StationMean> own) {
        page.charts(profile(values, own, "east", Point::eastKm), profile(values, own, "north", Point::northKm))
                .charts(
                        Chart.of(
                                "The two estimators",
                                "They read the same records, so agreement shows consistency and not accuracy.",
                                "t* by waveform matching, s",
                                "By spectral ratios, s",
                                List.of(Chart.Series.of(
                                        "One record",
                                        Chart.Stroke.DOTS,
                                        values,
                                        RelativeValue::matchedS,
                                        RelativeValue::ratioS))),
                        Chart.of(
                                "Delay and t*",
                                "Hot or molten rock is both slow and lossy.",
                                "Delay, s",
                                "Relative t*, s",
                                List.of(Chart.Series.of(
                                        "A station's mean",
                                        Chart.Stroke.DOTS,
                                        own,
                                        StationMean::delayS,
                                        StationMean::tstarS))));
    }

    static Chart records(ArrayMeasurer.RecordSection section) {
        List<Chart.Series> series = new ArrayList<>();
        section.traces()
                .forEach(
                        trace -> series.add(new Chart.Series("Stations", Chart.Stroke.SOLID, section.timesS(), trace)));
        series.add(new Chart.Series("Stack", Chart.Stroke.SOLID, section.timesS(), section.stack()));
        return Chart.of(
                Time.iso(section.event().originUs()) + ", " + section.phase(),
                "Filtered, aligned and scaled alike.",
                "s from the first peak",
                "",
                series);
    }

    private static Chart profile(
            List<RelativeValue> values, List<StationMean> own, String direction, ToDoubleFunction<Point> km) {
        Map<String, Point> places = own.stream().collect(Collectors.toMap(StationMean::station, StationMean::place));
        return Chart.of(
                "Relative t*, going " + direction,
                "Higher is more attenuated.",
                "km " + direction + " of the volcano",
                "s",
                List.of(
                        Chart.Series.of(
                                "One record",
                                Chart.Stroke.DOTS,
                                values,
                                each -> km.applyAsDouble(requireNonNull(places.get(each.station()))),
                                RelativeValue::tstarS),
                        Chart.Series.of(
                                "A station's mean",
                                Chart.Stroke.DOTS,
                                own,
                                each -> km.applyAsDouble(each.place()),
                                StationMean::tstarS)));
    }
}
