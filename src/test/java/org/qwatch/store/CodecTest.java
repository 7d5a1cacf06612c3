package org.qwatch.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.assertj.core.api.recursive.comparison.RecursiveComparisonConfiguration;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qwatch.format.text.InputException;
import org.qwatch.model.measurement.MeasuredEvent;
import org.qwatch.model.onset.Progress;
import org.qwatch.model.waveform.Watermark;
import org.qwatch.store.proto.EarthProto;

class CodecTest {
    private static final RecursiveComparisonConfiguration EXACT = RecursiveComparisonConfiguration.builder()
            .withComparatorForType(Double::compare, Double.class)
            .withComparatorForType(Float::compare, Float.class)
            .build();

    static Stream<Named<Codec<?>>> codecs() throws IllegalAccessException {
        List<Named<Codec<?>>> codecs = new ArrayList<>();
        for (Field field : Codec.class.getFields()) {
            if (field.get(null) instanceof Codec<?> codec) {
                codecs.add(Named.of(field.getName(), codec));
            }
        }
        return codecs.stream();
    }

    /** Every component is filled at random, so one that a mapping forgets or mixes up is found. */
    @ParameterizedTest
    @MethodSource("codecs")
    <T> void aStoredValueComesBackWhole(Codec<T> codec) throws Exception {
        for (int seed = 0; seed < 10; seed++) {
            T value = codec.type().cast(sample(codec.type(), new Random(seed)));
            assertThat(codec.decode(codec.encode(value)))
                    .usingRecursiveComparison(EXACT)
                    .isEqualTo(value);
        }
    }

    private enum Fewer {
        P
    }

    @Test
    void aConstantThatMayBeStoredCannotBeDropped() {
        assertThatThrownBy(() -> new EnumMapping<>(Fewer.class, EarthProto.Phase.class))
                .hasMessageContaining("PHASE_S");
    }

    @Test
    void aNewerFormatIsRefused() {
        byte[] bytes = Codec.DETECTION.encode(new Progress(new Watermark(1, 2, true)));
        bytes[1] = Codec.FORMAT_VERSION + 1;
        assertThatThrownBy(() -> Codec.DETECTION.decode(bytes))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("newer qwatch");
    }

    @Test
    void damagedBytesGiveAValueOrAnInputError() throws Exception {
        Codec<MeasuredEvent> codec = Codec.MEASURED_EVENT;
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

    private static Object sample(Class<?> type, Random random) throws ReflectiveOperationException {
        if (type.isEnum()) {
            return type.getEnumConstants()[random.nextInt(type.getEnumConstants().length)];
        }
        if (type.isSealed()) {
            return sample(type.getPermittedSubclasses()[random.nextInt(type.getPermittedSubclasses().length)], random);
        }
        if (!type.isRecord()) {
            return switch (type.getSimpleName()) {
                case "double" -> random.nextInt(9) == 0 ? Double.NaN : random.nextGaussian();
                case "float" -> random.nextFloat();
                case "int" -> 1 + random.nextInt(Integer.MAX_VALUE);
                case "long", "Long" -> random.nextLong();
                case "boolean" -> random.nextBoolean();
                case "String" -> "ð" + random.nextInt();
                case "byte[]" -> new byte[] {-1, (byte) random.nextInt()};
                case "double[]" -> random.doubles(random.nextInt(4)).toArray();
                case "float[]" -> new float[] {random.nextFloat(), Float.NaN};
                case "int[]" -> random.ints(random.nextInt(4)).toArray();
                case "short[]" -> new short[] {(short) random.nextInt(), (short) random.nextInt()};
                case "long[]" -> random.longs(random.nextInt(4)).toArray();
                default -> throw new IllegalArgumentException("no sample of " + type);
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
