package org.qwatch.format.catalog;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.qwatch.format.text.FileFormat;
import org.qwatch.format.text.Folder;
import org.qwatch.format.text.InputException;
import org.qwatch.format.text.TextFile;
import org.qwatch.model.event.Event;

/** Reads a catalogue in any format, from a file or a folder of them. */
public final class CatalogFile {
    /** Returns a file's earthquakes under the catalogue's own ids, and warns of each event that is left out. */
    private interface Parser {
        List<Event> entries(Path file, Consumer<String> warnings);
    }

    private static final Map<FileFormat, Parser> PARSERS = Map.of(
            FileFormat.QUAKEML, QuakeMlReader::entries,
            FileFormat.SEISCOMP_EVENTS, SeisCompEvents::entries,
            FileFormat.NORDIC, Nordic::entries);

    private CatalogFile() {}

    /** Whether a file is a catalogue, or a folder holds one. */
    public static boolean recognises(Path path) {
        return Files.isDirectory(path)
                ? Folder.files(path).stream().anyMatch(CatalogFile::recognises)
                : PARSERS.containsKey(FileFormat.of(path)) || EventTables.recognises(path);
    }

    /**
     * Returns the events in time order, each at its preferred origin with its direct P and S picks. One that is no
     * earthquake, was rejected, or lacks a time, an epicentre or a depth is left out with a warning.
     */
    public static List<Event> read(Path path, Consumer<String> warnings) {
        return named(entries(path, warnings), problem -> warnings.accept(path + ": " + problem));
    }

    /** Returns the events as {@link #read} does, but in any order and under the catalogue's own ids. */
    public static List<Event> entries(Path path, Consumer<String> warnings) {
        if (Files.isDirectory(path)) {
            return ofFolder(path, warnings);
        }
        Parser parser = PARSERS.get(FileFormat.of(path));
        if (parser != null) {
            return parser.entries(path, problem -> warnings.accept(path + ": " + problem));
        }
        FileFormat.refuseIfKnown(path, "a catalogue");
        if (!EventTables.recognises(path)) {
            throw new InputException(path + ": this is not QuakeML, SeisComP XML, Nordic or an events.csv; export the"
                    + " catalogue as QuakeML 1.2");
        }
        return EventTables.entries(path, warnings);
    }

    private static List<Event> ofFolder(Path folder, Consumer<String> warnings) {
        // A replay's folder has the same events as QuakeML too.
        Path table = EventTables.find(folder, "events");
        if (table != null) {
            return EventTables.entries(table, warnings);
        }
        List<Path> all = Folder.files(folder);
        List<Path> files = all.stream().filter(CatalogFile::recognises).toList();
        if (files.isEmpty()) {
            throw new InputException(
                    folder + ": this folder holds no events.csv and no other catalogue; check the path");
        } else if (files.size() < all.size()) {
            warnings.accept(folder + ": skipped " + (all.size() - files.size()) + " file(s) that are no catalogue");
        }
        return files.stream().flatMap(file -> entries(file, warnings).stream()).toList();
    }

    /** Names events by their origin times. Their order plays no part, and a repeated entry counts once. */
    public static List<Event> named(List<Event> entries, Consumer<String> warnings) {
        List<Event> events = new ArrayList<>(entries);
        events.sort(Comparator.comparingLong(Event::originUs)
                .thenComparingDouble(event -> event.location().latitude())
                .thenComparingDouble(event -> event.location().longitude())
                .thenComparingDouble(event -> event.location().depthKm())
                .thenComparingInt(event -> -event.picks().size()));
        List<Event> named = new ArrayList<>();
        Map<String, Integer> uses = new HashMap<>();
        for (Event event : events) {
            Event last = named.isEmpty() ? null : named.get(named.size() - 1);
            if (last != null
                    && last.originUs() == event.originUs()
                    && last.location().equals(event.location())) {
                warnings.accept("event " + TextFile.quote(event.id()) + " repeats another's origin and is left out");
                continue;
            }
            String stem = Event.idAt(event.originUs());
            int use = uses.merge(stem, 1, Integer::sum);
            String id = use == 1 ? stem : stem + "-" + use;
            named.add(new Event(
                    id,
                    event.originUs(),
                    event.location(),
                    event.horizontalErrorKm(),
                    event.depthErrorKm(),
                    event.rmsS(),
                    event.gapDeg(),
                    event.quality(),
                    event.picks().stream()
                            .map(pick -> pick.as(pick.phase(), id))
                            .toList()));
        }
        return List.copyOf(named);
    }
}
