package org.qwatch.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.DynamicMessage;
import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.assertj.core.api.recursive.comparison.RecursiveComparisonConfiguration;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qwatch.format.table.Tables;
import org.qwatch.format.text.InputException;
import org.qwatch.live.ingest.Arrival;
import org.qwatch.live.ingest.Position;
import org.qwatch.live.kafka.DeadLetter;
import org.qwatch.live.streams.Revision;
import org.qwatch.model.event.LocatedEvent;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.onset.Detection;
import org.qwatch.model.status.Snapshot;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.stage.change.Monitor;
import org.qwatch.stage.detect.Detector;

class SchemaTest {
    private static final RecursiveComparisonConfiguration EXACT = RecursiveComparisonConfiguration.builder()
            .withComparatorForType(Double::compare, Double.class)
            .withComparatorForType(Float::compare, Float.class)
            .build();

    static Stream<Class<?>> storedTypes() throws ClassNotFoundException {
        return Stream.of(
                Revision.class,
                Class.forName("org.qwatch.live.streams.Journal$Head"),
                Class.forName("org.qwatch.live.streams.Journal$Input"),
                Class.forName("org.qwatch.live.ExportCheckpoint"),
                Detection.class,
                LocatedEvent.class,
                MeasuredEvent.class,
                Snapshot.class,
                Detector.State.class,
                Class.forName("org.qwatch.live.streams.LocateStage$State"),
                Monitor.State.class,
                Tables.Mark.class,
                Arrival.class,
                Position.class,
                DeadLetter.class);
    }

    @ParameterizedTest
    @MethodSource("storedTypes")
    <T> void aStoredValueComesBackWholeAndProtobufReadsEveryFieldOfIt(Class<T> type) throws Exception {
        Codec<T> codec = Codec.of(type);
        for (int seed = 0; seed < 10; seed++) {
            T value = type.cast(sample(type, new Random(seed)));
            byte[] bytes = codec.encode(value);
            assertThat(codec.decode(bytes)).usingRecursiveComparison(EXACT).isEqualTo(value);

            DynamicMessage stored = DynamicMessage.parseFrom(descriptor("CodecStored"), bytes);
            ByteString body =
                    (ByteString) stored.getField(stored.getDescriptorForType().findFieldByName("value"));
            String name =
                    type.getName().substring(type.getPackageName().length() + 1).replace("$", "");
            DynamicMessage message = DynamicMessage.parseFrom(descriptor(Binder.released(name)), body);
            assertThat(message.toString())
                    .as("text form, where unknown fields show as numbers")
                    .doesNotContainPattern("(?m)^\\s*\\d+[: ]");
            assertThat(codec.decode(Value.body(
                            new Binder().bind(Codec.Stored.class), new Codec.Stored(1, message.toByteArray()))))
                    .usingRecursiveComparison(EXACT)
                    .isEqualTo(value);
        }
    }

    record Unlisted(long timeUs, List<String> names) {}

    @Test
    void aRecordWithoutASchemaIsToldWhatToAdd() {
        assertThatThrownBy(() -> Codec.of(Unlisted.class))
                .hasMessageContaining(
                        "add `message SchemaTestUnlisted { int64 time_us = 1; repeated string names = 2; }`");
    }

    @Test
    void aNewerFormatIsRefused() {
        byte[] bytes = Codec.of(Watermark.class).encode(new Watermark(1, 2, true));
        bytes[1] = Codec.FORMAT_VERSION + 1;
        assertThatThrownBy(() -> Codec.of(Watermark.class).decode(bytes))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("newer qwatch");
    }

    @Test
    void damagedBytesGiveAValueOrAnInputError() throws Exception {
        Codec<MeasuredEvent> codec = Codec.of(MeasuredEvent.class);
        Random random = new Random(1);
        for (int trial = 0; trial < 1000; trial++) {
            byte[] bytes = codec.encode((MeasuredEvent) sample(MeasuredEvent.class, random));
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            try {
                assertThat(codec.decode(bytes).picks()).isNotNull();
            } catch (InputException e) {
                assertThat(e.getMessage()).contains("stored");
            }
        }
    }

    private static Descriptor descriptor(String name) throws Exception {
        List<FileDescriptor> files = new ArrayList<>();
        for (FileDescriptorProto file : Schemas.COMPILED.getFileList()) {
            files.add(FileDescriptor.buildFrom(file, files.toArray(FileDescriptor[]::new)));
        }
        return files.stream()
                .map(file -> file.findMessageTypeByName(name))
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow();
    }

    private static Object sample(Class<?> type, Random random) throws ReflectiveOperationException {
        if (type.isEnum()) {
            return type.getEnumConstants()[random.nextInt(type.getEnumConstants().length)];
        }
        if (type.isSealed()) {
            return sample(type.getPermittedSubclasses()[random.nextInt(type.getPermittedSubclasses().length)], random);
        }
        if (!type.isRecord()) {
            return switch (Scalar.of(type).orElseThrow()) {
                case DOUBLE -> random.nextInt(9) == 0 ? Double.NaN : random.nextGaussian();
                case FLOAT -> random.nextFloat();
                case INT -> random.nextInt();
                case LONG -> random.nextLong();
                case BOOLEAN -> random.nextBoolean();
                case STRING -> "ð" + random.nextInt();
                case BYTES -> new byte[] {-1, (byte) random.nextInt()};
                case DOUBLES -> random.doubles(random.nextInt(4)).toArray();
                case FLOATS -> new float[] {random.nextFloat(), Float.NaN};
                case INTS -> random.ints(random.nextInt(4)).toArray();
                case LONGS -> random.longs(random.nextInt(4)).toArray();
            };
        }
        List<Object> values = new ArrayList<>();
        for (RecordComponent part : type.getRecordComponents()) {
            if (part.getGenericType() instanceof ParameterizedType list) {
                List<Object> elements = new ArrayList<>();
                for (int i = random.nextInt(3); i > 0; i--) {
                    elements.add(sample((Class<?>) list.getActualTypeArguments()[0], random));
                }
                values.add(elements);
            } else {
                boolean absent = part.getAnnotatedType().isAnnotationPresent(Nullable.class) && random.nextInt(3) == 0;
                values.add(absent ? null : sample(part.getType(), random));
            }
        }
        Constructor<?> constructor = type.getDeclaredConstructor(Stream.of(type.getRecordComponents())
                .map(RecordComponent::getType)
                .toArray(Class<?>[]::new));
        constructor.setAccessible(true);
        return constructor.newInstance(values.toArray());
    }
}
