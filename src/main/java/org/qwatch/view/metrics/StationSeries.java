package org.qwatch.view.metrics;

import java.util.List;
import java.util.Locale;
import org.qwatch.format.table.Cells;
import org.qwatch.model.network.Station;
import org.qwatch.model.onset.Level;
import org.qwatch.model.status.StationStatus;
import org.qwatch.model.status.ViewState;
import org.qwatch.model.waveform.Time;
import org.qwatch.view.ViewMoment;

/** The metrics of events, paths and stations. */
final class StationSeries {
    private StationSeries() {}

    static void add(ViewMoment view, Scrape scrape) {
        totals(view.state().totals(), scrape);
        view.state().stations().forEach(station -> paths(station, scrape));
        view.state().sensors().forEach(sensor -> sensor(sensor, view.silent(), scrape));
        view.stations().forEach(station -> status(station, scrape));
        for (Station station : view.pipeline().network().get().stations()) {
            scrape.info(
                    "qwatch_station",
                    "Where a station stands",
                    "station",
                    station.id(),
                    "latitude",
                    String.format(Locale.ROOT, "%.5f", station.location().latitude()),
                    "longitude",
                    String.format(Locale.ROOT, "%.5f", station.location().longitude()));
        }
    }

    private static void totals(ViewState.Totals totals, Scrape scrape) {
        scrape.counter("qwatch_events", "Events located").add((double) totals.events());
        scrape.counter("qwatch_picks", "Picks, associated or not").add((double) totals.picks());
        scrape.counter("qwatch_disputed_measurements", "Accepted paths on which another estimator is far from the fit")
                .add((double) totals.disputed());
        counts(scrape.counter("qwatch_measurements", "Paths tried, by outcome"), "outcome", totals.outcomes());
        counts(scrape.counter("qwatch_event_classes", "Events by kind of source"), "class", totals.classes());
        counts(
                scrape.counter("qwatch_event_locations", "Events by quality of location"),
                "quality",
                totals.qualities());
    }

    private static void counts(Scrape.Family family, String label, List<ViewState.Count> counts) {
        counts.forEach(
                count -> family.add((double) count.count(), label, count.name().toLowerCase(Locale.ROOT)));
    }

    private static void paths(ViewState.StationTally station, Scrape scrape) {
        Scrape.Family tried = scrape.counter("qwatch_station_measurements", "Paths tried at a station, by outcome");
        for (ViewState.Count count : station.outcomes()) {
            tried.add(
                    (double) count.count(),
                    "station",
                    station.station(),
                    "outcome",
                    count.name().toLowerCase(Locale.ROOT));
        }
        for (ViewState.Tstar tstar : station.latest()) {
            String[] labels = {
                "station", station.station(), "phase", tstar.phase().name()
            };
            scrape.gauge("qwatch_tstar_seconds", "Latest accepted t*").add(tstar.tstarS(), labels);
            scrape.gauge("qwatch_tstar_sigma_seconds", "Standard error of the latest t*")
                    .add(tstar.sigmaS(), labels);
            scrape.gauge("qwatch_tstar_timestamp_seconds", "Origin time of the event that gave the latest t*")
                    .add(Time.seconds(tstar.originUs()), labels);
            scrape.gauge("qwatch_tstar_calibrated", "1 if the latest t* is absolute, 0 if it includes the instrument")
                    .add(tstar.calibrated() ? 1 : 0, labels);
        }
    }

    private static void sensor(ViewState.SensorTally sensor, boolean silent, Scrape scrape) {
        Level level = sensor.latest();
        String[] labels = {
            "station", level.channel().stationId(), "channel", level.channel().toString()
        };
        scrape.counter("qwatch_station_clipped", "Onsets that were clipped").add((double) sensor.clipped(), labels);
        scrape.counter("qwatch_station_spikes", "Triggers dropped as spikes").add((double) sensor.spikes(), labels);
        scrape.counter("qwatch_station_flat_seconds", "Time for which the samples did not change")
                .add(sensor.flatSeconds(), labels);
        if (!silent) {
            scrape.gauge("qwatch_station_noise_counts", "Latest noise level").add(level.noiseCounts(), labels);
            scrape.gauge("qwatch_station_rsam_counts", "Latest RSAM").add(level.rsamCounts(), labels);
            scrape.gauge("qwatch_station_dsar_ratio", "Latest displacement amplitude ratio")
                    .add(level.dsar(), labels);
        }
    }

    private static void status(StationStatus status, Scrape scrape) {
        String station = status.station();
        scrape.gauge("qwatch_station_state", "1 for the station's current state, 0 for the others")
                .addState("state", status.state(), "station", station);
        scrape.gauge("qwatch_station_reason", "1, with the reason for the station's state")
                .add(1, "station", station, "reason", Cells.name(status.reason()));
        Scrape.Family change = scrape.gauge("qwatch_tstar_change_seconds", "Change in t* against the other stations");
        Scrape.Family sigma = scrape.gauge("qwatch_tstar_change_sigma_seconds", "Standard error of the change in t*");
        change.add(status.changeS(), "station", station, "phase", "P");
        sigma.add(status.sigmaS(), "station", station, "phase", "P");
        change.add(status.sWaveChangeS(), "station", station, "phase", "S");
        sigma.add(status.sWaveSigmaS(), "station", station, "phase", "S");
    }
}
