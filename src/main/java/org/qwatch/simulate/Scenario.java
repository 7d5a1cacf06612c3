package org.qwatch.simulate;

import java.util.Locale;

/** What happens to the simulated volcano from the day of the change. */
public enum Scenario {
    QUIET("nothing changes"),
    INTRUSION("1/Q under the caldera rises in one step"),
    RAMP("1/Q under the caldera rises steadily over 20 days"),
    RECOVERY("1/Q under the caldera rises in one step, and falls back 20 days later"),
    SLOW_RAMP("1/Q under the caldera rises steadily over 60 days"),
    CRISIS("1/Q under the caldera rises in one step, and a swarm of 20 events an hour begins beneath it"),
    CLIMB("1/Q under the caldera rises in one step, and all the earthquakes climb into the body within 3 days"),
    SURROUNDED("1/Q rises in one step in a body that has always held all the earthquakes"),
    FLANK("1/Q rises in one step on a flank, outside every zone"),
    AWAKENING("a volcano without earthquakes wakes, with 1/Q under the caldera already risen"),
    MIGRATION("the earthquakes move 2.5 km, behind a lossy body that has always been there"),
    SOURCE_SHIFT("the earthquakes grow, and their corner frequencies halve"),
    TREMOR("tremor buries the low frequencies and narrows every band"),
    SWAP("one sensor is swapped for a duller one, and the metadata do not say so"),
    SWAP_DOCUMENTED("the same swap, with a new epoch in the metadata"),
    SWARM("1,500 like earthquakes come from one spot in three days"),
    STATIONS_LOST("six of the ten stations stop"),
    LOW_FREQUENCY("a swarm of resonant events comes from under the caldera"),
    SEASONS("t* swings by 4 ms with the seasons at the highest station, and less lower down"),
    DIRECTIVITY("the ruptures all turn one way"),
    LATE_CLOCK("one station's clock falls 1.5 s behind"),
    FAMILIES("four in five earthquakes repeat in six families, and 1/Q under the caldera rises in one step"),
    FAMILY_DRIFT("those families drift 200 m in 20 days"),
    FAMILY_CORNERS("the corner frequencies of those families fall by a third in 10 days"),
    FAMILY_VELOCITY("the rock around those families slows by 0.2%"),
    CLEAN("for testing t*: pulses alone, fc 3 to 20 Hz, t* 5 to 80 ms, four kinds of sensor"),
    CODA("the same, with a coda that carries half the energy of each pulse"),
    DEMO("a shorter, busier intrusion");

    private final String meaning;

    Scenario(String meaning) {
        this.meaning = meaning;
    }

    public String meaning() {
        return meaning;
    }

    /** Returns the name that is typed, such as {@code source-shift}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    boolean hasFamilies() {
        return this == FAMILIES || this == FAMILY_DRIFT || this == FAMILY_CORNERS || this == FAMILY_VELOCITY;
    }

    /** Whether the records keep to the fit's model, apart from coda. */
    boolean isIdeal() {
        return this == CLEAN || this == CODA;
    }
}
