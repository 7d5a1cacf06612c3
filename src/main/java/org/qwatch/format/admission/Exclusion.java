package org.qwatch.format.admission;

/** Why a record does not reach the stages. */
public enum Exclusion {
    NOT_SEISMIC("it is not a seismic channel of 20 Hz to 2 kHz"),
    NOT_SELECTED("no entry of seedlink.N.streams selects it"),
    AMBIGUOUS_NAME("its name fits more than one in the metadata; say which under rename"),
    UNITS_IN_DOUBT("its samples look like ground motion, from which the response would be removed a second time;"
            + " set waveforms.units to their unit, such as m/s or nm/s, or to counts"),
    CALIBRATION("the logger flags a calibration signal"),
    QUESTIONABLE_TIME("the logger flags its time as questionable; check the clock, or set"
            + " waveforms.questionable-time to use");

    private final String meaning;

    Exclusion(String meaning) {
        this.meaning = meaning;
    }

    public String meaning() {
        return meaning;
    }
}
