package org.qwatch.view.metrics;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.qwatch.format.table.Cells;
import org.qwatch.model.status.Indicator;
import org.qwatch.model.status.Repeating;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.waveform.Time;
import org.qwatch.view.ViewMoment;

/** The metrics of the usual suspects, named after their {@link Indicator.Quantity} in Prometheus's base units. */
final class IndicatorSeries {
    /** A quantity's name taken apart: {@code CORNER_HZ} is {@code qwatch_corner} and {@code _hertz}. */
    record Name(String stem, String unit, double scale) {
        static Name of(Indicator.Quantity quantity) {
            String word = "qwatch_" + Cells.name(quantity);
            String stem = word.substring(0, word.lastIndexOf('_'));
            return switch (word.substring(stem.length())) {
                case "_km" -> new Name(stem, "_meters", 1000);
                case "_hz" -> new Name(stem, "_hertz", 1);
                case "_s" -> new Name(stem, "_seconds", 1);
                case "_counts" -> new Name(stem, "_counts", 1);
                default -> new Name(word, "", 1);
            };
        }
    }

    private IndicatorSeries() {}

    static void add(ViewMoment view, Scrape scrape) {
        view.indicators().forEach(indicator -> add(indicator, scrape));
        Snapshot last = view.state().snapshot();
        if (last != null && !view.silent()) {
            long sinceUs = last.timeUs() - Time.micros(view.pipeline().monitor().window());
            List<Repeating.Family> active = last.repeating().living().stream()
                    .filter(family -> family.lastUs() >= sinceUs)
                    .toList();
            scrape.gauge("qwatch_families_active", "Families of repeating earthquakes with an event in the window")
                    .add(active.size());
            scrape.gauge("qwatch_families_born", "Those among them that began in the window")
                    .add((double) active.stream()
                            .filter(family -> family.firstUs() >= sinceUs)
                            .count());
        }
    }

    private static void add(Indicator indicator, Scrape scrape) {
        Name name = Name.of(indicator.quantity());
        String what = Cells.name(indicator.quantity());
        Scrape.Family value = scrape.gauge(name.stem() + name.unit(), "Value of " + what + " in each period");
        value.add(name.scale() * indicator.baseline(), labels(indicator, "period", "baseline"));
        value.add(name.scale() * indicator.current(), labels(indicator, "period", "window"));
        boolean logarithmic = indicator.quantity().logarithmic();
        String change = name.stem() + (logarithmic ? "_log_change" : "_change");
        String unit = logarithmic ? "" : name.unit();
        double scale = logarithmic ? 1 : name.scale();
        scrape.gauge(change + unit, "Change in " + what + " since the baseline")
                .add(scale * indicator.change(), labels(indicator));
        scrape.gauge(change + "_sigma" + unit, "Standard error of the change in " + what)
                .add(scale * indicator.sigma(), labels(indicator));
    }

    private static String[] labels(Indicator indicator, String... more) {
        List<String> labels = new ArrayList<>(List.of(more));
        if (!indicator.station().isEmpty()) {
            labels.addAll(List.of("station", indicator.station()));
        }
        if (indicator.centreHz() > 0) {
            labels.addAll(List.of(
                    "band_hz",
                    BigDecimal.valueOf(indicator.centreHz())
                            .stripTrailingZeros()
                            .toPlainString()));
        }
        return labels.toArray(String[]::new);
    }
}
