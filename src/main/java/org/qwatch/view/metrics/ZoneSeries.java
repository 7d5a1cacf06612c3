package org.qwatch.view.metrics;

import org.qwatch.format.table.Cells;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.status.Opinion;
import org.qwatch.model.status.ScanStatus;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.view.ViewMoment;

/** The metrics of the zones and of the scan. */
final class ZoneSeries {
    private ZoneSeries() {}

    static void add(ViewMoment view, Scrape scrape) {
        scrape.gauge("qwatch_change_of_interest", "Change in 1/Q that a normal zone would have shown")
                .add(view.pipeline().monitor().changeOfInterest());
        scrape.gauge("qwatch_feed_silent", "1 while data or estimates stand still by the wall clock")
                .add(view.silent() ? 1 : 0);
        Watermark progress = view.state().progress();
        if (progress != null) {
            scrape.gauge("qwatch_data_timestamp_seconds", "Data time through which events have been measured")
                    .add(Time.seconds(progress.throughUs()));
        }
        Snapshot last = view.state().snapshot();
        if (last != null) {
            scrape.gauge("qwatch_step_timestamp_seconds", "Data time of the latest estimate")
                    .add(Time.seconds(last.timeUs()));
            scrape.gauge("qwatch_baseline_end_timestamp_seconds", "Data time at which the baseline period ends")
                    .add(Time.seconds(last.baselineToUs()));
        }
        for (ZoneStatus zone : view.zones()) {
            String[] labels = {"zone", zone.zone()};
            scrape.gauge("qwatch_zone_state", "1 for the zone's current state, 0 for the others")
                    .addState("state", zone.state(), labels);
            scrape.gauge("qwatch_zone_reason", "1 for the reason for the zone's state, 0 for the others")
                    .addState("reason", zone.reason(), labels);
            if (last != null) {
                scrape.gauge("qwatch_zone_unresolved", "1 from an alarm until the zone is normal again")
                        .add(zone.unresolved() || zone.state() == ZoneStatus.State.ANOMALOUS ? 1 : 0, labels);
            }
            if (view.current() != null) {
                estimate(zone, labels, scrape);
            }
            zone.opinions().forEach(opinion -> opinion(zone, opinion, scrape));
        }
        scan(view.scan(), last != null, scrape);
    }

    private static void scan(ScanStatus scan, boolean estimated, Scrape scrape) {
        ZoneStatus status = scan.status();
        scrape.gauge("qwatch_scan_state", "1 for the current state outside the zones, 0 for the others")
                .addState("state", status.state());
        scrape.gauge("qwatch_scan_reason", "1 for the reason for that state, 0 for the others")
                .addState("reason", status.reason());
        if (estimated) {
            scrape.gauge("qwatch_scan_unresolved", "1 from an alarm outside the zones until the scan is normal again")
                    .add(status.unresolved() ? 1 : 0);
        }
        Location centre = scan.centre();
        if (centre != null) {
            scrape.gauge("qwatch_scan_inverse_q_change", "Change in 1/Qp in the scan's best region")
                    .add(status.change());
            scrape.gauge("qwatch_scan_inverse_q_change_sigma", "Standard error of that change")
                    .add(status.sigma());
            scrape.gauge("qwatch_scan_latitude_degrees", "Of that region's centre")
                    .add(centre.latitude());
            scrape.gauge("qwatch_scan_longitude_degrees", "Of that region's centre")
                    .add(centre.longitude());
            scrape.gauge("qwatch_scan_depth_meters", "Of that region's centre, below sea level")
                    .add(1000 * centre.depthKm());
            scrape.gauge("qwatch_scan_radius_meters", "Of that region").add(1000 * scan.radiusKm());
            scrape.gauge("qwatch_scan_watched_regions", "Regions in which twice the change of interest would be seen")
                    .add(scan.watched());
            score("qwatch_scan", status.score(), new String[0], scrape);
        }
    }

    private static void score(String prefix, ZoneStatus.Score score, String[] labels, Scrape scrape) {
        scrape.gauge(prefix + "_score", "Highest score of a change since the step before, in standard errors")
                .add(score.peak(), labels);
        scrape.gauge(prefix + "_score_threshold", "Score that raises the alarm").add(score.threshold(), labels);
        scrape.gauge(prefix + "_onset_timestamp_seconds", "Data time at which the change is estimated to have begun")
                .add(score.onsetUs() == Time.BEGINNING ? Double.NaN : Time.seconds(score.onsetUs()), labels);
    }

    private static void estimate(ZoneStatus zone, String[] labels, Scrape scrape) {
        scrape.gauge("qwatch_zone_inverse_q_change", "Change in 1/Qp since the baseline")
                .add(zone.change(), labels);
        scrape.gauge("qwatch_zone_inverse_q_change_sigma", "Standard error of the change in 1/Qp")
                .add(zone.sigma(), labels);
        scrape.gauge("qwatch_zone_detectable_change", "Smallest change in 1/Qp that would alarm now")
                .add(zone.detectableChange(), labels);
        scrape.gauge("qwatch_zone_events", "Events behind the estimate").add(zone.events(), labels);
        scrape.gauge("qwatch_zone_stations", "Stations behind the estimate")
                .add(zone.stations().size(), labels);
        scrape.gauge("qwatch_zone_newest_event_age_seconds", "Age of the newest of those events at the latest step")
                .add(zone.newestEventAgeS(), labels);
        scrape.gauge("qwatch_zone_late_baseline_ratio", "Share of rays on paths first seen after the baseline")
                .add(zone.lateBaselineShare(), labels);
        score("qwatch_zone", zone.score(), labels, scrape);
        inverseQ(zone, Phase.P, zone.inverseQ().p(), zone.inverseQ().pSigma(), scrape);
        inverseQ(zone, Phase.S, zone.inverseQ().s(), zone.inverseQ().sSigma(), scrape);
        scrape.gauge("qwatch_zone_qp_over_qs", "Qp/Qs, where both are resolved")
                .add(zone.inverseQ().qpOverQs(), labels);
    }

    private static void inverseQ(ZoneStatus zone, Phase phase, double value, double sigma, Scrape scrape) {
        String[] labels = {"zone", zone.zone(), "phase", phase.name()};
        scrape.gauge("qwatch_zone_inverse_q", "1/Q itself over the window").add(value, labels);
        scrape.gauge("qwatch_zone_inverse_q_sigma", "Standard error of 1/Q").add(sigma, labels);
    }

    private static void opinion(ZoneStatus zone, Opinion opinion, Scrape scrape) {
        String[] labels = {"zone", zone.zone(), "method", Cells.name(opinion.method())};
        scrape.gauge("qwatch_zone_opinion", "1 for a second opinion's verdict on the main estimate, 0 for the others")
                .addState("verdict", opinion.verdict(), labels);
        scrape.gauge("qwatch_zone_opinion_change", "The change by that method: in 1/Q, or in logarithms")
                .add(opinion.change(), labels);
        scrape.gauge("qwatch_zone_opinion_change_sigma", "Standard error of the change by that method")
                .add(opinion.sigma(), labels);
    }
}
