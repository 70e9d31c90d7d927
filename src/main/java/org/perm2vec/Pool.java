package org.perm2vec;

import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.base.Notes;
import org.perm2vec.internal.base.Workers;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.Configuration;
import org.perm2vec.internal.decode.DecodedWords;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Hardware;
import org.perm2vec.internal.decode.Worker;
import org.perm2vec.internal.job.LlrScale;
import org.perm2vec.internal.legacy.LegacyInterpretation;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.request.HardwareChoice;

/**
 * What {@link Decoder}, {@link Labeller}, {@link Ranker} and {@link Dataset} have in common: the hardware, the workers
 * and the notes. It shares the words of a call among the workers.
 *
 * <p>Only the calling thread reads and writes the caller's buffers. So no buffer is touched once the call has ended,
 * however it ends.
 *
 * @param <R> what each worker computes with
 */
final class Pool<R> implements AutoCloseable {
    /** Less work than this, in multiply-adds, is done before another thread would have woken. */
    private static final double LITTLE_WORK = 1e7;

    /** Reads some words, and returns the work on them. */
    interface Splitter<R> {
        Task<R> read(int first, int count);
    }

    /** Computes on a worker, and returns what writes the results. */
    interface Task<R> {
        Runnable compute(R resource);
    }

    final DecoderSpec spec;
    final Code code;
    final LlrScale scale;
    final Hardware hardware;
    final List<String> notes;
    /** The searches that have run out of budget. */
    final AtomicLong outOfBudget = new AtomicLong();

    private final Choices choices;
    private final Workers<R> workers;

    /** {@code open} makes what a worker needs, when that worker is first used. */
    Pool(Configuration given, Function<Configuration, DecoderSpec> decoder, BiFunction<Worker, DecoderSpec, R> open) {
        Notes opening = new Notes();
        choices = given.choices();
        scale = LlrScale.of(choices);
        spec = decoder.apply(LegacyInterpretation.of(given, opening));
        code = spec.code();
        spec.advice().forEach(opening::note);
        hardware = HardwareChoice.of(choices).open(spec, opening);
        notes = opening.lines();
        workers = hardware.workers(code, 0, worker -> open.apply(worker, spec));
    }

    /** The code with the permutations that are used. */
    LinearCode linearCode() {
        return new LinearCode(choices, code, List.of());
    }

    /** Runs a call whose work on each word is that of decoding it. */
    void run(int words, Splitter<R> splitter) {
        run(words, DecodedWords.chunk(hardware.backend(), code), spec.workPerWord(), splitter);
    }

    /** Runs a call in tasks of at most {@code most} words. {@code workPerWord} is in multiply-adds. */
    void run(int words, int most, double workPerWord, Splitter<R> splitter) {
        if (words == 1 || (words > 0 && words <= most && words * workPerWord < LITTLE_WORK)) {
            workers.here(splitter.read(0, words)::compute).run();
            return;
        }
        // On a GPU each task costs several launches and waits, so light work is not shared among all the workers.
        int sharers = hardware.backend() instanceof CpuBackend
                ? workers.count()
                : Math.clamp((long) (words * workPerWord / LITTLE_WORK), 1, workers.count());
        int size = Math.clamp(Math.ceilDiv(words, sharers), 1, most);
        Iterator<Task<R>> tasks = IntStream.range(0, Math.ceilDiv(words, size))
                .mapToObj(task -> splitter.read(task * size, Math.min(size, words - task * size)))
                .iterator();
        // One worker gains nothing from another thread, and would find the words in that thread's cache.
        while (workers.count() == 1
                && tasks.hasNext()
                && !Thread.currentThread().isInterrupted()) {
            workers.here(tasks.next()::compute).run();
        }
        workers.map(tasks, (resource, task) -> task.compute(resource), Runnable::run);
    }

    /** The decoder and its hardware. */
    @Override
    public String toString() {
        return spec.label() + " on " + hardware.describe(spec.needsScorer());
    }

    @Override
    public void close() {
        workers.close();
    }
}
