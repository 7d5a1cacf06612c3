package org.qwatch.study.waves;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Orders the work so that memory is crossed as seldom as can be, and shares it among threads.
 *
 * <p>A <em>sweep</em> goes down the grid once and makes several time steps, each a few rows behind the one before, while
 * those rows are still in the cache. Threads take sweeps in turn, and each follows the one ahead of it. Every value is
 * computed from the same values as in plain order, so the result does not depend on the number of threads.
 */
final class Sweeps {
    /** The rows that a stencil reaches. Stress follows velocity by so many, and the next step's velocity follows it. */
    private static final int REACH = 2;

    private static final int STEPS_PER_SWEEP = 4;
    private static final int DEPTH = 2 * REACH * STEPS_PER_SWEEP;

    /** A thread that has caught up lets the other gain this many rows, so that it seldom has to look. */
    private static final int SLACK = 16;

    private static final int SPINS = 300;
    private static final long PAUSE_NS = 20_000;

    /** One thread's way to advance a row. */
    interface RowStepper {
        void velocity(int step, int row);

        void stress(int step, int row);
    }

    private final int rows;
    private final int steps;
    private final int length;

    /** How far each thread has come, as sweep × length + position. */
    private final AtomicLong[] reached;

    private volatile boolean abandoned;

    private Sweeps(int rows, int steps, int threads) {
        this.rows = rows;
        this.steps = steps;
        length = rows + DEPTH;
        reached = Stream.generate(AtomicLong::new).limit(threads).toArray(AtomicLong[]::new);
    }

    static void run(int rows, int steps, int mostThreads, Supplier<RowStepper> steppers, DoubleConsumer progress)
            throws InterruptedException {
        int threads = Math.max(1, Math.min(mostThreads, rows / (2 * (DEPTH + SLACK))));
        Sweeps sweeps = new Sweeps(rows, steps, threads);
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            List<Callable<Object>> tasks = IntStream.range(0, threads)
                    .mapToObj(thread -> Executors.callable(() -> sweeps.work(thread, steppers, progress)))
                    .toList();
            for (Future<Object> done : pool.invokeAll(tasks)) {
                done.get();
            }
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } finally {
            sweeps.abandoned = true;
            pool.shutdown();
        }
    }

    private void work(int thread, Supplier<RowStepper> steppers, DoubleConsumer progress) {
        boolean finished = false;
        try {
            RowStepper stepper = steppers.get();
            for (int sweep = thread; sweep * STEPS_PER_SWEEP < steps && !abandoned; sweep += reached.length) {
                sweep(sweep, stepper);
                progress.accept(Math.min(1, (sweep + 1.0) * STEPS_PER_SWEEP / steps));
            }
            finished = true;
        } finally {
            if (!finished) {
                abandoned = true;
            }
        }
    }

    private void sweep(int sweep, RowStepper stepper) {
        long start = (long) sweep * length;
        long ahead = 0;
        for (int position = 0; position < length; position++) {
            long needed = Math.min(start, start - length + position + DEPTH + 1);
            if (ahead < needed) {
                ahead = await(reached[(sweep - 1) % reached.length], Math.min(start, needed + SLACK));
            }
            for (int k = 0; k < STEPS_PER_SWEEP && sweep * STEPS_PER_SWEEP + k < steps; k++) {
                int row = position - 2 * REACH * k;
                if (row >= 0 && row < rows) {
                    stepper.velocity(sweep * STEPS_PER_SWEEP + k, row);
                }
                if (row >= REACH && row - REACH < rows) {
                    stepper.stress(sweep * STEPS_PER_SWEEP + k, row - REACH);
                }
            }
            reached[sweep % reached.length].setRelease(start + position + 1);
        }
    }

    private long await(AtomicLong other, long least) {
        for (int tries = 0; other.get() < least && !abandoned; tries++) {
            if (tries < SPINS) {
                Thread.onSpinWait();
            } else {
                LockSupport.parkNanos(PAUSE_NS);
            }
        }
        return other.get();
    }
}
