package org.qwatch.live.seedlink;

import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.qwatch.format.config.StreamPattern;
import org.qwatch.live.seedlink.Link.Reply;

/** Asks a server for the configured streams. A station that it refuses is reported, and the others go on. */
final class Handshake {
    private static final DateTimeFormatter TIME_V3 =
            DateTimeFormatter.ofPattern("uuuu,MM,dd,HH,mm,ss", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final long SEQUENCE_MASK_V3 = 0xffffff;

    /** The server takes a wildcard, but cannot resume it. */
    static final class NeedsNames extends IOException {
        NeedsNames() {
            super("it resumes only stations that are named");
        }
    }

    private final Link link;
    private final boolean wildcards;
    private final ResumePoint resume;
    private final List<StreamPattern> patterns;
    private final Consumer<String> warnings;
    private final Set<String> asked = new HashSet<>();
    private boolean streaming;
    private int accepted;

    private Handshake(
            Link link, List<String> streams, boolean wildcards, ResumePoint resume, Consumer<String> warnings) {
        this.link = link;
        this.wildcards = wildcards;
        this.resume = resume;
        this.warnings = warnings;
        this.patterns = StreamPattern.of(streams, resume.stations());
    }

    /** Without {@code wildcards}, they are spelt out from the known stations. */
    static void perform(
            Link link, List<String> streams, boolean wildcards, ResumePoint resume, Consumer<String> warnings)
            throws IOException {
        new Handshake(link, streams, wildcards, resume, warnings).perform();
    }

    private void perform() throws IOException {
        // A station belongs to the first pattern that it matches, so exact names go first.
        List<String> stations = patterns.stream()
                .map(StreamPattern::stationId)
                .distinct()
                .sorted(Comparator.comparing(StreamPattern::isWild))
                .toList();
        for (String station : stations) {
            List<String> named = resume.stations().stream()
                    .filter(id -> StreamPattern.isWild(station)
                            && StreamPattern.glob(station, id)
                            && id.matches("[\\w-]+\\.[\\w-]+"))
                    .toList();
            if ((wildcards || named.isEmpty()) && request(station)) {
                continue;
            }
            if (named.isEmpty()) {
                warnings.accept("refuses station " + station + said());
            }
            for (String id : named) {
                if (!request(id)) {
                    warnings.accept("refuses station " + id + said());
                }
            }
        }
        if (accepted == 0) {
            throw new IOException("it refuses every station asked for" + said() + "; check streams");
        }
        if (!streaming) {
            link.endHandshake();
        }
    }

    private boolean request(String station) throws IOException {
        if (!asked.add(station)) {
            return true;
        }
        if (streaming) {
            warnings.accept(
                    "began to send before " + station + " could be asked for; give that station an entry of its own");
            return true;
        }
        String[] name = station.split("\\.", 2);
        if (!ask(link.version() == 4 ? "STATION " + name[0] + "_" + name[1] : "STATION " + name[1] + " " + name[0])) {
            return false;
        }
        List<String> selectors = patterns.stream()
                .filter(pattern -> StreamPattern.glob(pattern.stationId(), station)
                        || (StreamPattern.isWild(station) && StreamPattern.isWild(pattern.stationId())))
                .map(pattern -> pattern.selector(link.version()))
                .distinct()
                .toList();
        for (String selector : selectors) {
            if (!ask("SELECT " + selector)) {
                warnings.accept("refuses the selector " + selector + " of " + station + said());
            }
        }
        boolean started = fromTime(station) || fromSequence(station) || ask("DATA");
        accepted += started ? 1 : 0;
        return started;
    }

    private boolean fromTime(String station) throws IOException {
        if (resume.from() == null) {
            return false;
        }
        Instant from = resume.from().truncatedTo(ChronoUnit.SECONDS);
        boolean taken = ask(link.version() == 4 ? "DATA ALL " + from : "TIME " + TIME_V3.format(from));
        if (!taken) {
            warnings.accept(
                    "refuses a start time for " + station + said() + ", so data missed while disconnected may be lost");
        }
        return taken;
    }

    /** Asks for the last record again, since servers differ on whether the number given is sent. */
    private boolean fromSequence(String station) throws IOException {
        if (wildcards
                && resume.from() != null
                && StreamPattern.isWild(station)
                && resume.sequences().keySet().stream().anyMatch(id -> StreamPattern.glob(station, id))) {
            throw new NeedsNames();
        }
        Long last = resume.sequences().get(station);
        if (last == null || resume.from() == null) {
            return false;
        }
        if (link.version() == 4) {
            return ask("DATA " + Long.toUnsignedString(last));
        }
        // The time helps a server that has renumbered its packets, but SeisComP without window extraction refuses it.
        String byNumber = String.format(Locale.ROOT, "DATA %06X", last & SEQUENCE_MASK_V3);
        return ask(byNumber + " " + TIME_V3.format(resume.from())) || ask(byNumber);
    }

    private String said() {
        return link.refusal().isEmpty() ? "" : " (" + link.refusal() + ")";
    }

    private boolean ask(String command) throws IOException {
        Reply reply = streaming ? Reply.DATA : link.command(command);
        streaming = reply == Reply.DATA;
        return reply != Reply.REFUSED;
    }
}
