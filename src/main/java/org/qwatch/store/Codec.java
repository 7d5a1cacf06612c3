package org.qwatch.store;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.CodedInputStream;
import java.io.IOException;
import org.qwatch.format.text.InputException;

/**
 * Writes and reads one kind of stored value.
 *
 * <pre>{@code
 * Codec<MeasuredEvent> codec = Codec.of(MeasuredEvent.class);
 * MeasuredEvent copy = codec.decode(codec.encode(measuredEvent));
 * }</pre>
 *
 * A record binds to the message of its name, after the names of the types it is nested in; a component to the field
 * of its name in snake case; a sealed interface to a message with one {@code oneof}. Field numbers come from the
 * schema alone. Every value is wrapped in a {@code Stored} message, which carries the format's version.
 */
public final class Codec<T> {
    /** Raised when a change to the schemas would mislead an older qwatch. */
    public static final int FORMAT_VERSION = 1;

    record Stored(int formatVersion, byte[] value) {}

    private static final Value STORED = new Binder().bind(Stored.class);

    private final Class<T> type;
    private final Value message;

    private Codec(Class<T> type) {
        this.type = type;
        this.message = new Binder().bind(type);
    }

    /**
     * Binds a record or a sealed interface of records.
     *
     * @throws IllegalStateException with the lines to change, if it differs from its schema
     */
    public static <T> Codec<T> of(Class<T> type) {
        return new Codec<>(type);
    }

    public byte[] encode(T value) {
        return Value.body(STORED, new Stored(FORMAT_VERSION, Value.body(message, requireNonNull(value))));
    }

    /**
     * Reads a value.
     *
     * @throws InputException if a newer qwatch wrote it, or it is damaged
     */
    public T decode(byte[] bytes) {
        try {
            Stored stored = (Stored) STORED.readBody(CodedInputStream.newInstance(bytes));
            if (stored.formatVersion() > FORMAT_VERSION) {
                throw new InputException("stored data have format " + stored.formatVersion()
                        + " and this qwatch reads up to " + FORMAT_VERSION + "; run the newer qwatch that wrote them");
            }
            if (stored.formatVersion() < 1) {
                throw new IOException("it has no format version");
            }
            return type.cast(message.readBody(CodedInputStream.newInstance(stored.value())));
        } catch (IOException e) {
            throw new InputException(
                    "a stored " + type.getSimpleName() + " is damaged (" + e.getMessage() + "); restore a backup", e);
        }
    }
}
