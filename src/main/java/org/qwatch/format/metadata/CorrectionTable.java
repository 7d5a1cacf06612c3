package org.qwatch.format.metadata;

import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.qwatch.format.text.Column;
import org.qwatch.format.text.InputException;
import org.qwatch.format.text.Limit;
import org.qwatch.format.text.Table;
import org.qwatch.format.text.TextFile;
import org.qwatch.model.earth.Phase;
import org.qwatch.model.earth.StationCorrections;
import org.qwatch.model.network.Network;

/** Reads station corrections from {@code station,phase,delay_s}. */
public final class CorrectionTable {
    private static final Column STATION = Column.named("station");
    private static final Column PHASE = Column.named("phase");
    private static final Column DELAY = Column.named("delay_s", "delay", "correction_s");

    /** No ground delays a wave by more, so a larger number is in another unit. */
    public static final double MOST_DELAY_S = 10;

    private CorrectionTable() {}

    /** Reads a file, or throws an {@link InputException}. A station that the network lacks is kept, as it may come later. */
    public static StationCorrections read(Path file, Network network, Consumer<String> warnings) {
        Limit.TYPED_TABLE_BYTES.checkSize(file, "give one row for each station and phase");
        Map<StationCorrections.Key, Double> delaysS = new HashMap<>();
        Set<String> unknown = new TreeSet<>();
        Table.read(file, List.of(STATION, PHASE, DELAY), row -> {
            String station = row.text(STATION).toUpperCase(Locale.ROOT);
            String phase = row.text(PHASE).toUpperCase(Locale.ROOT);
            if (!station.matches("[\\w-]*\\.[\\w-]+")) {
                throw row.error("station is " + TextFile.quote(station) + "; write NET.STA");
            } else if (!phase.matches("[PS]")) {
                throw row.error("phase is " + TextFile.quote(phase) + "; write P or S");
            }
            double delayS = row.number(DELAY, -MOST_DELAY_S, MOST_DELAY_S);
            if (delaysS.put(new StationCorrections.Key(station, Phase.valueOf(phase)), delayS) != null) {
                throw row.error(station + " has a second " + phase + " correction; remove one");
            }
            if (network.station(station) == null) {
                unknown.add(station);
            }
        });
        if (delaysS.isEmpty()) {
            throw new InputException(file + ": no rows under the header; give some, or remove velocity.corrections");
        } else if (!unknown.isEmpty()) {
            warnings.accept(file + ": " + unknown.size() + " station(s) are not in the station files, "
                    + Collections.min(unknown) + " for one");
        }
        return new StationCorrections(delaysS);
    }
}
