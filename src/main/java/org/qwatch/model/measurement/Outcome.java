package org.qwatch.model.measurement;

/** What became of a path: accepted, or the reason it was not. Tables, metrics, the page and the docs all use this. */
public enum Outcome {
    ACCEPTED("t* was measured"),
    DISTANT_EVENT("the earthquake lies outside the grid"),
    POOR_LOCATION("the location is too uncertain to place a ray"),
    RESONANT_SOURCE("a low-frequency or hybrid event, which the source model does not describe"),
    LOW_RATE("the channel is sampled too slowly to hold a band that is wide enough"),
    NO_PICK("the phase could not be timed at this station"),
    SHORT_WINDOW("S follows P too closely for the shortest window"),
    GAP("samples are missing in the signal or noise window"),
    FLAT_LINE("the samples stand still or follow a straight line in the signal or noise window"),
    SPIKE("a spike lies in the signal or noise window"),
    CLIPPED("the signal window reaches the channel's clipping level"),
    OTHER_EVENT("another earthquake arrives in the signal window"),
    LOW_SNR("no band that is wide enough stands above the noise"),
    POOR_FIT("the spectrum is far from the model");

    private final String meaning;

    Outcome(String meaning) {
        this.meaning = meaning;
    }

    public String meaning() {
        return meaning;
    }
}
