package org.qwatch.study.distant;

import org.qwatch.format.table.Schema;
import org.qwatch.model.earth.Phase;

/** A record that gives no value, and why. */
record OmittedRecord(long originUs, String station, Phase phase, Cause cause) {
    static final Schema<OmittedRecord> TABLE = Schema.<OmittedRecord>named("omitted")
            .time("origin_time", OmittedRecord::originUs)
            .text("station", OmittedRecord::station)
            .with("phase", row -> row.phase().name())
            .choice("reason", OmittedRecord::cause);

    /** What is wrong. */
    enum Cause {
        GAP("the record has a gap or an end at the arrival"),
        CLIPPED("the arrival is clipped"),
        FLAT_LINE("the record does not move"),
        NO_ORIENTATION("the metadata give no azimuths for the horizontals"),
        LOW_RATE("it is sampled too slowly for the band of the others"),
        TOO_FEW_STATIONS("fewer than 3 stations are left to compare"),
        WEAK("the arrival does not stand above the noise"),
        UNLIKE("the waveform is unlike the others'");

        private final String meaning;

        Cause(String meaning) {
            this.meaning = meaning;
        }

        String meaning() {
            return meaning;
        }
    }
}
