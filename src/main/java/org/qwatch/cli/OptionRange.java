package org.qwatch.cli;

import org.qwatch.format.text.InputException;
import org.qwatch.model.settings.Require;

/** Checks a number that was typed. */
final class OptionRange {

    private OptionRange() {}

    /** Returns the value, or throws an {@link InputException} that names the option and its range. */
    static double between(String option, double value, double least, double most) {
        try {
            Require.between(option, value, least, most);
            return value;
        } catch (IllegalArgumentException e) {
            throw new InputException(String.valueOf(e.getMessage()), e);
        }
    }
}
