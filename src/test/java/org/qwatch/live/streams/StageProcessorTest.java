package org.qwatch.live.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class StageProcessorTest {
    /** Sends its count of inputs whenever that is a multiple of {@code every}. */
    private static Stage.Factory counting(int every) {
        return (partition, state) -> new Stage() {
            private int count =
                    state == null ? 0 : Integer.parseInt(new String(state.bytes(), StandardCharsets.US_ASCII));

            @Override
            public Supplier<List<Output>> accept(long offset, String key, byte[] value) {
                List<Output> outputs = ++count % every == 0 ? List.of(new Output("" + count, value)) : List.of();
                return () -> outputs;
            }

            @Override
            public Checkpoint state() {
                return new Checkpoint(("" + count).getBytes(StandardCharsets.US_ASCII));
            }

            @Override
            public boolean numbersOutputs() {
                return true;
            }
        };
    }

    @Test
    void numberedOutputsAreNeitherLostNorRepeatedWhenSettingsChangeAcrossARestart() {
        StageTask task = new StageTask(counting(5));
        IntStream.range(0, 8).forEach(i -> task.feed(new Stage.Output("", new byte[0])));
        task.restart(counting(2));
        IntStream.range(0, 2).forEach(i -> task.feed(new Stage.Output("", new byte[0])));
        assertThat(task.sent()).extracting(Stage.Output::key).containsExactly("5", "6", "8", "10");
    }

    @Test
    void aNewAlgorithmIsRebuiltFromTheTopicOnceAndNeverSeesTheOldState() {
        Stage.Output input = new Stage.Output("", new byte[0]);
        StageTask task = new StageTask(counting(2));
        IntStream.range(0, 5).forEach(i -> task.feed(input));
        List<Long> rebuiltThrough = new ArrayList<>();
        List<Boolean> givenState = new ArrayList<>();
        Stage.Definition next = new Stage.Definition(
                "store",
                2,
                (partition, state) -> {
                    givenState.add(state != null);
                    return counting(2).make(partition, state);
                },
                (partition, through, stage) -> {
                    rebuiltThrough.add(through);
                    LongStream.rangeClosed(0, through).forEach(offset -> stage.accept(offset, "", input.value()));
                });
        for (int start = 0; start < 2; start++) {
            task.restart(next);
            IntStream.range(0, 2).forEach(i -> task.feed(input));
        }
        assertThat(task.sent()).extracting(Stage.Output::key).containsExactly("2", "4", "6", "8");
        assertThat(rebuiltThrough).containsExactly(4L);
        assertThat(givenState).containsExactly(false, true);
    }

    @Test
    void inputThatIsReadAgainAfterItsOffsetsExpiredIsNotTakenTwice() {
        StageTask task = new StageTask(counting(1));
        IntStream.range(0, 2).forEach(i -> task.feed(new Stage.Output("", new byte[0])));
        task.restart(counting(1));
        task.offset = 0;
        IntStream.range(0, 3).forEach(i -> task.feed(new Stage.Output("", new byte[0])));
        assertThat(task.sent()).extracting(Stage.Output::key).containsExactly("1", "2", "3");
    }

    @Test
    void theStoreHoldsNoMoreThanTwoJournalsHoweverLongTheInput() {
        StageTask task = new StageTask(counting(Integer.MAX_VALUE));
        IntStream.range(0, 5000).forEach(i -> task.feed(new Stage.Output("", new byte[2560])));
        assertThat(task.store.approximateNumEntries()).isLessThan(200);
    }

    @Test
    void anAttachmentIsWrittenOnceComesBackAfterARestartAndGoesWithItsLastCheckpoint() {
        List<Long> written = new ArrayList<>();
        List<Byte> restored = new ArrayList<>();
        Stage.Factory keepingThree = (partition, state) -> new Stage() {
            private long latest;

            {
                if (state != null) {
                    state.attachments().values().forEach(value -> restored.add(value.get()[0]));
                }
            }

            @Override
            public Supplier<List<Output>> accept(long offset, String key, byte[] value) {
                latest = offset;
                return () -> List.of(new Output(key, value));
            }

            @Override
            public Checkpoint state() {
                Map<Long, Supplier<byte[]>> attachments = new HashMap<>();
                LongStream.rangeClosed(Math.max(0, latest - 2), latest)
                        .forEach(number -> attachments.put(number, () -> {
                            written.add(number);
                            return new byte[] {(byte) number};
                        }));
                return new Checkpoint(new byte[1], attachments);
            }

            @Override
            public boolean numbersOutputs() {
                return true;
            }
        };
        StageTask task = new StageTask(keepingThree);
        IntStream.range(0, 5).forEach(i -> task.feed(new Stage.Output("", new byte[0])));
        task.restart(keepingThree);
        IntStream.range(0, 2).forEach(i -> task.feed(new Stage.Output("", new byte[0])));

        assertThat(written).containsExactly(0L, 1L, 2L, 3L, 4L, 5L, 6L);
        assertThat(restored).containsExactlyInAnyOrder((byte) 2, (byte) 3, (byte) 4);
        assertThat(task.store.approximateNumEntries())
                .as("the head, a chunk and three attachments")
                .isEqualTo(5);
    }
}
