package org.qwatch.model.settings;

/** Checks on a setting. Each failure's message begins with the key's name within its section. */
public final class Require {
    private Require() {}

    public static void between(String key, double value, double least, double most) {
        that(value >= least && value <= most, key + " is " + value + "; set it between " + least + " and " + most);
    }

    public static void that(boolean holds, String message) {
        if (!holds) {
            throw new IllegalArgumentException(message);
        }
    }
}
