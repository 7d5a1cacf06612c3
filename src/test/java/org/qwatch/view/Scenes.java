package org.qwatch.view;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.qwatch.Samples;
import org.qwatch.format.config.ConfigReader;
import org.qwatch.format.config.Setup;
import org.qwatch.model.earth.Location;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.event.Event;
import org.qwatch.model.measurement.EventClass;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.measurement.Measurement;
import org.qwatch.model.measurement.Outcome;
import org.qwatch.model.measurement.PathMeasurement;
import org.qwatch.model.onset.Level;
import org.qwatch.model.status.Indicator;
import org.qwatch.model.status.Opinion;
import org.qwatch.model.status.Repeating;
import org.qwatch.model.status.ScanStatus;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.status.StationStatus;
import org.qwatch.model.status.ZoneStatus;
import org.qwatch.model.waveform.ChannelId;
import org.qwatch.model.waveform.Time;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.stage.Pipeline;

/** Made-up measured events and snapshots at the volcano of {@link Samples}, for tests of what is shown. */
public final class Scenes {
    public static final long START_US = Time.micros(Instant.parse("2024-01-01T00:00:00Z"));
    public static final long STEP_US = 12 * Time.HOUR;
    private static final Location SOURCE = new Location(10.001, 20.002, 2);

    private Scenes() {}

    public static Pipeline pipeline(Path folder, String... sets) throws IOException {
        Path file = Samples.configuration(folder, "");
        return new Setup(file, ConfigReader.read(file, List.of(sets))).pipeline();
    }

    public static MeasuredEvent progress(long throughUs) {
        return new MeasuredEvent(0, new Watermark(START_US, throughUs, false), List.of(), List.of(), null);
    }

    /** Returns an event with one accepted and one clipped path. */
    public static MeasuredEvent event(String id, long originUs) {
        ChannelId channel = ChannelId.parse("XX.A..HHZ");
        byte[] samples = new byte[400];
        float[] spectrum = new float[41];
        for (int i = 0; i < 100; i++) {
            samples[230 + i] = (byte) (120 * Math.sin(i * 0.6) * Math.exp(-i / 25.0));
            spectrum[i % 41] = -15 - (i % 41) / 10f;
        }
        long pickUs = originUs + Time.SECOND;
        PathMeasurement.View view = new PathMeasurement.View(
                pickUs - 2_300_000, 100, samples, pickUs, pickUs - 1_500_000, pickUs - 300_000, 1);
        Location receiver = Location.atElevation(10.03, 20, 900);
        PathMeasurement accepted = new PathMeasurement(
                channel,
                Phase.P,
                Outcome.ACCEPTED,
                receiver,
                "a",
                true,
                1,
                view,
                new PathMeasurement.Spectra(spectrum, spectrum, spectrum, spectrum),
                new PathMeasurement.Fit(0.025, 0.003, false, 8, false, 2, 30, 12, 0.2, 0, Double.NaN, 0.001, false));
        PathMeasurement clipped = new PathMeasurement(
                ChannelId.parse("XX.B..HHZ"), Phase.P, Outcome.CLIPPED, receiver, "b", false, 1, null, null, null);
        Event event = new Event(id, originUs, SOURCE, 0.2, Double.NaN, 0.05, 100, Event.Quality.GOOD, List.of());
        return new MeasuredEvent(
                0,
                new Watermark(START_US, originUs, false),
                List.of(),
                List.of(new Level(channel, originUs, 600, 50, 40, Double.NaN, 1, 0, 0)),
                new Measurement(
                        event,
                        EventClass.VOLCANO_TECTONIC,
                        new Measurement.Source(8, 1, false, Double.NaN),
                        Double.NaN,
                        Double.NaN,
                        List.of(accepted, clipped),
                        List.of(),
                        "",
                        List.of()));
    }

    /** Returns a step with a value for everything that can have one. */
    public static Snapshot step(int number, ZoneStatus.Reason reason, String eventId) {
        boolean alarm = reason.state() == ZoneStatus.State.ANOMALOUS;
        ZoneStatus zone = new ZoneStatus(
                "summit",
                reason,
                alarm,
                alarm ? 0.03 : 0.001,
                0.003,
                0.013,
                20,
                List.of("XX.A", "XX.B"),
                3600,
                0,
                new ZoneStatus.InverseQ(0.02, 0.004, 0.03, 0.005),
                List.of(new Opinion(Opinion.Method.S_WAVES, Opinion.Verdict.AGREES, 0.02, 0.01)),
                List.of(new ZoneStatus.PathChange(
                        SOURCE, "XX.A", 0.5, 0.015, 0.002, 7, List.of(eventId), 0.001, 0.002)),
                new ZoneStatus.Score(5, 4.2, START_US));
        return new Snapshot(
                START_US + number * STEP_US,
                false,
                START_US,
                START_US + STEP_US,
                List.of(zone),
                List.of(new StationStatus(
                        "XX.A", StationStatus.Reason.IN_LINE, 0.004, 0.002, Double.NaN, Double.NaN, 7)),
                Stream.of(Indicator.Quantity.values())
                        .map(quantity -> new Indicator(quantity, "", 0, 1, 1.1, 0.1, 0.05))
                        .toList(),
                List.of(new Snapshot.Cell(500, 4, 0.01, 0.004), new Snapshot.Cell(501, 1, Double.NaN, 0.1)),
                new ScanStatus(
                        new ZoneStatus(
                                ScanStatus.NAME,
                                ZoneStatus.Reason.NO_CHANGE,
                                false,
                                0.004,
                                0.003,
                                0.02,
                                20,
                                zone.stations(),
                                3600,
                                0,
                                ZoneStatus.InverseQ.UNKNOWN,
                                List.of(),
                                List.of(),
                                new ZoneStatus.Score(1.3, 4.9, START_US)),
                        SOURCE,
                        2,
                        100,
                        40),
                repeating(eventId, START_US + number * STEP_US));
    }

    private static Repeating repeating(String eventId, long timeUs) {
        Repeating.Change tstarS = new Repeating.Change(0.004, 0.001);
        Repeating.Change velocity = new Repeating.Change(-0.002, 0.0001);
        byte[] waveform = {0, 50, -127, 90, -20, 0};
        return new Repeating(
                List.of(new Repeating.Family("first", START_US, timeUs, 2, SOURCE, false)),
                List.of(),
                List.of(new Repeating.Repeat(eventId, timeUs, "first", "XX.A", 0.9, tstarS, tstarS, velocity)),
                List.of(new Repeating.Portrait(
                        "first",
                        "XX.A",
                        List.of(
                                new Repeating.Likeness(
                                        START_US, waveform, Repeating.Change.UNKNOWN, Repeating.Change.UNKNOWN),
                                new Repeating.Likeness(timeUs, waveform, tstarS, velocity)))));
    }
}
