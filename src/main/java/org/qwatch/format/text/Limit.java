package org.qwatch.format.text;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** The sizes past which input is refused at once. Each lies well above what an observatory brings. */
public enum Limit {
    CONFIGURATION_BYTES(1L << 20, "bytes in a configuration"),
    TYPED_TABLE_BYTES(64L << 20, "bytes in a station or velocity table"),
    XML_BYTES(1L << 30, "bytes in an XML file"),
    LEGACY_BYTES(256L << 20, "bytes in a file of this format"),
    VALUE_CHARACTERS(1L << 16, "characters in one value"),
    PIECE_CHARACTERS(4L << 20, "characters in one row, tag or comment"),
    XML_DEPTH(100, "levels of elements"),
    YAML_DEPTH(20, "levels of sections, lists and merges"),
    YAML_NODES(100_000, "values, with every alias spelt out"),
    YAML_ALIASES(1_000, "aliases"),
    INCLUDES(20, "included files"),
    STATIONS(5_000, "stations"),
    VELOCITY_ROWS(2_000, "rows in a layered velocity model"),
    VELOCITY_GRID_BYTES(512L << 20, "bytes in a 3-D velocity model"),
    VELOCITY_NODES(4_000_000, "nodes in a 3-D velocity model"),
    ELEVATION_PIXELS(16_000_000, "pixels in an elevation model"),
    GRID_CELLS(2_000_000, "grid cells"),
    CORRELATION_SAMPLES(200_000_000, "samples in all stacks of noise correlations"),
    ZONES(50, "zones");

    private final long most;
    private final String counted;

    Limit(long most, String counted) {
        this.most = most;
        this.counted = counted;
    }

    public long most() {
        return most;
    }

    /** Refuses a count above the limit, naming the place and the cure. */
    public void check(long count, Object place, String cure) {
        if (count > most) {
            throw new InputException(place + ": " + count + " " + counted + ", and the limit is " + most + "; " + cure);
        }
    }

    /** Returns the refusal of something that was not counted to its end. */
    public InputException exceeded(Object place, String cure) {
        return new InputException(place + ": more than " + most + " " + counted + "; " + cure);
    }

    /** Refuses a file above the limit before any of it is parsed. */
    public void checkSize(Path file, String cure) {
        try {
            if (!Gzip.isPacked(file)) {
                check(Files.size(file), file, cure);
            } else if (Gzip.unpack(file, OutputStream.nullOutputStream(), most) > most) {
                throw exceeded(file + ", unpacked", cure);
            }
        } catch (IOException e) {
            throw TextFile.unreadable(file, e);
        }
    }
}
