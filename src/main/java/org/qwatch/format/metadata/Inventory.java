package org.qwatch.format.metadata;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.qwatch.format.text.FileFormat;
import org.qwatch.format.text.Folder;
import org.qwatch.format.text.InputException;
import org.qwatch.format.text.XmlFile;
import org.qwatch.model.network.Network;

/** What station files hold, with the warnings that reading them raised. */
public record Inventory(Network network, List<MetadataWarning> warnings) {
    private static final Map<FileFormat, BiConsumer<Path, Listing>> READERS = Map.of(
            FileFormat.STATION_XML, StationXml::read,
            FileFormat.SEED, Dataless::read,
            FileFormat.RESP, Resp::read,
            FileFormat.SAC_POLES_ZEROS, SacPolesZeros::read,
            FileFormat.SEISCOMP_INVENTORY, SeisCompInventory::read);

    /** Reads station files and folders of them, telling formats apart by content. A later file overrides an earlier. */
    public static Inventory read(List<Path> paths) {
        return listing(paths).inventory(false);
    }

    /** Reads one file or folder to show it, so that a response need not have a position. */
    public static Inventory show(Path path) {
        return listing(List.of(path)).inventory(true);
    }

    /** Whether a file's content is that of a station file, sound or not. */
    public static boolean recognises(Path file) {
        FileFormat format = FileFormat.of(file);
        return READERS.containsKey(format) || (format == FileFormat.OTHER && StationTable.recognises(file));
    }

    private static Listing listing(List<Path> paths) {
        Listing listing = new Listing();
        for (Path path : paths) {
            if (!Files.isDirectory(path)) {
                read(path, listing);
                continue;
            }
            Map<Boolean, List<Path>> files =
                    Folder.files(path).stream().collect(Collectors.partitioningBy(Inventory::recognises));
            if (files.getOrDefault(true, List.of()).isEmpty()) {
                throw new InputException(path + ": this folder holds no station file; check the path");
            }
            files.getOrDefault(true, List.of()).forEach(file -> read(file, listing));
            for (Path file : files.getOrDefault(false, List.of())) {
                listing.begin(file);
                listing.warning("the file", "it is no station file, and is skipped");
            }
        }
        return listing;
    }

    private static void read(Path file, Listing listing) {
        listing.begin(file);
        READERS.getOrDefault(FileFormat.of(file), Inventory::readTable).accept(file, listing);
        listing.end();
    }

    private static void readTable(Path file, Listing listing) {
        FileFormat.refuseIfKnown(file, "a station file");
        String root = XmlFile.root(file);
        if (!root.isEmpty()) {
            throw new InputException(file + ": XML that begins <" + root
                    + "> is not StationXML; export FDSN StationXML, FDSN station text or CSV");
        }
        StationTable.read(file, listing);
    }
}
