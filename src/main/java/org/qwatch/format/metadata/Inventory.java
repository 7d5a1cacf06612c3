package org.qwatch.format.metadata;

import java.nio.file.Path;
import java.util.List;
import org.qwatch.format.text.InputException;
import org.qwatch.format.text.XmlFile;
import org.qwatch.model.network.Network;

/** What station files hold, with the warnings that reading them raised. */
public record Inventory(Network network, List<MetadataWarning> warnings) {
    /** Reads StationXML, FDSN station text and CSV, telling them apart by content. A later file overrides an earlier. */
    public static Inventory read(List<Path> files) {
        Listing listing = new Listing();
        for (Path file : files) {
            listing.begin(file);
            String root = XmlFile.root(file);
            if (root.equals(StationXml.ROOT)) {
                StationXml.read(file, listing);
            } else if (root.isEmpty()) {
                StationTable.read(file, listing);
            } else {
                throw new InputException(file + ": XML that begins <" + root
                        + "> is not StationXML; export FDSN StationXML, FDSN station text or CSV");
            }
            listing.end();
        }
        return listing.inventory();
    }

    /** Whether a file's content is that of a station file, sound or not. */
    public static boolean recognises(Path file) {
        return XmlFile.root(file).equals(StationXml.ROOT) || StationTable.recognises(file);
    }
}
