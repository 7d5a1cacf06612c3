package org.qwatch.model.network;

import java.util.List;
import org.apache.commons.math3.complex.Complex;

/** An instrument's response to ground velocity: the product of its stages. */
public record Response(List<Stage> stages) {
    /** One factor of a response. */
    public interface Stage {
        /** Returns the factor at a frequency above zero. Digital stages have no phase: loggers undo their delay. */
        Complex at(double frequencyHz);
    }

    /** Returns counts per m/s at a frequency above zero, for time dependence exp(+iωt). */
    public Complex at(double frequencyHz) {
        Complex product = Complex.ONE;
        for (Stage stage : stages) {
            product = product.multiply(stage.at(frequencyHz));
        }
        return product;
    }
}
