package org.qwatch.simulate;

import java.util.Locale;

/** What happens to the simulated volcano from the day of the change. */
public enum Scenario {
    QUIET("nothing changes"),
    INTRUSION("1/Q under the caldera rises in one step"),
    RAMP("1/Q under the caldera rises steadily over 20 days"),
    RECOVERY("1/Q under the caldera rises in one step, and falls back 20 days later"),
    MIGRATION("the earthquakes move 2.5 km, behind a lossy body that has always been there"),
    SOURCE_SHIFT("the earthquakes grow, and their corner frequencies halve"),
    TREMOR("tremor buries the low frequencies and narrows every band"),
    SWAP("one sensor is swapped for a duller one, and the metadata do not say so"),
    SWAP_DOCUMENTED("the same swap, with a new epoch in the metadata"),
    SWARM("1,500 like earthquakes come from one spot in three days"),
    STATIONS_LOST("six of the ten stations stop"),
    LOW_FREQUENCY("a swarm of resonant events comes from under the caldera"),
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

    /** Whether the records keep to the fit's model, apart from coda. */
    boolean isIdeal() {
        return this == CLEAN || this == CODA;
    }
}
