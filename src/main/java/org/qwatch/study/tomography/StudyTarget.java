package org.qwatch.study.tomography;

import org.jspecify.annotations.Nullable;
import org.qwatch.model.earth.Phase;

/**
 * What a study is of.
 *
 * @param reference the period that a change is counted from; null for 1/Q itself
 * @param rock whose law gives a temperature; null for none
 */
public record StudyTarget(
        Phase phase,
        TimeSpan period,
        @Nullable TimeSpan reference,
        @Nullable RockLaw rock) {
    /** Returns the quantity's name in words. */
    String quantity() {
        return (reference == null ? "" : "Change in ") + (phase == Phase.P ? "1/Qp" : "1/Qs");
    }
}
