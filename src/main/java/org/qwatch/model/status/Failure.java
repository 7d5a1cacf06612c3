package org.qwatch.model.status;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Data that made a stage throw, and that it set aside in order to go on.
 *
 * @param what the data, in words
 */
public record Failure(String what, Exception cause) {
    /** Returns one line with the data, the fault and where in qwatch it arose. */
    public String reason() {
        String place = Stream.of(cause.getStackTrace())
                .filter(frame -> frame.getClassName().startsWith("org.qwatch"))
                .findFirst()
                .map(frame -> " (" + frame.getFileName() + ":" + frame.getLineNumber() + ")")
                .orElse("");
        return what + ": " + cause.toString().replaceAll("\\s+", " ") + place;
    }

    /** A stage's failures, kept until its driver takes them. */
    public static final class Pending {
        private final List<Failure> failures = new ArrayList<>();

        public void add(String what, Exception cause) {
            failures.add(new Failure(what, cause));
        }

        /** Returns those since the last call. */
        public List<Failure> take() {
            List<Failure> taken = List.copyOf(failures);
            failures.clear();
            return taken;
        }
    }
}
