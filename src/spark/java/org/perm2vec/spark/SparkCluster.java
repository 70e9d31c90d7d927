package org.perm2vec.spark;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.resource.ResourceInformation;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.DeviceException;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.dataset.DatasetPlan;
import org.perm2vec.internal.dataset.Shard;
import org.perm2vec.internal.dataset.ShardRunner;
import org.perm2vec.internal.dataset.ShardWriter;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Hardware;
import org.perm2vec.internal.decode.Worker;
import org.perm2vec.internal.job.Cluster;
import org.perm2vec.internal.option.Audience;
import org.perm2vec.internal.request.HardwareChoice;
import org.perm2vec.internal.simulate.RangeDecoder;
import org.perm2vec.internal.simulate.RangeRunner;
import org.perm2vec.internal.simulate.Tally;
import org.perm2vec.internal.simulate.WordRange;

/**
 * Runs a simulation's ranges of words, and a dataset's shards, as Spark tasks. Each task is a pure function of its
 * description, so one that is retried or runs twice changes nothing. Executors write a shard's files. Only the driver
 * writes the manifest.
 */
final class SparkCluster implements Cluster {
    private static final double STEP_SECONDS = 10;
    private static final int SHARDS_PER_SLOT = 2;

    private final JavaSparkContext spark;

    SparkCluster(JavaSparkContext spark) {
        this.spark = spark;
    }

    @Override
    public RangeRunner ranges(DecoderSpec spec, HardwareChoice hardware, Monitor monitor) {
        Broadcast<DecoderSpec> shared = spark.broadcast(spec);
        return new RangeRunner(
                ranges -> tally(shared, hardware, ranges),
                2 * spark.defaultParallelism(),
                // No taper: each task opens a decoder, so short ones would not pay.
                1,
                STEP_SECONDS,
                "Spark " + spark.master(),
                shared::destroy);
    }

    private List<Tally> tally(Broadcast<DecoderSpec> spec, HardwareChoice hardware, List<WordRange> ranges) {
        try {
            return collect(spark.parallelize(ranges, ranges.size())
                    .map(range -> onExecutor(() -> {
                        Hardware opened = forTask(hardware).open(spec.value(), Monitor.SILENT);
                        try (Worker worker = Worker.open(opened, spec.value().code(), TaskContext.getPartitionId())) {
                            return new RangeDecoder(spec.value(), worker).tally(range);
                        }
                    })));
        } catch (Stopping.Stopped _) {
            return List.of();
        }
    }

    @Override
    public ShardRunner shards(DecoderSpec spec, HardwareChoice hardware, Monitor monitor) {
        monitor.note("labelling on Spark " + spark.master());
        return (plan, folder, shards, progress, finished) -> {
            Broadcast<DatasetPlan> shared = spark.broadcast(plan);
            String path = folder.toAbsolutePath().toString();
            for (int first = 0; first < shards.size(); ) {
                int end = Math.min(shards.size(), first + SHARDS_PER_SLOT * spark.defaultParallelism());
                List<Shard> step = write(shared, path, hardware, List.copyOf(shards.subList(first, end)));
                for (Shard shard : step) {
                    require(
                            shard.checksums().keySet().stream().allMatch(name -> Files.exists(folder.resolve(name))),
                            "the driver cannot see the files that an executor wrote; --out must be on a file system that they share");
                    finished.accept(shard);
                }
                step.forEach(shard -> progress.accept(shard.words()));
                first = end;
            }
            shared.destroy();
        };
    }

    private List<Shard> write(
            Broadcast<DatasetPlan> plan, String folder, HardwareChoice hardware, List<Integer> shards) {
        return collect(spark.parallelize(shards, shards.size())
                .map(shard -> onExecutor(() -> {
                    Backend backend = forTask(hardware)
                            .open(plan.value().spec(), Monitor.SILENT)
                            .backend();
                    List<Shard> made = new ArrayList<>();
                    new ShardWriter(plan.value(), Path.of(folder), backend, TaskContext.getPartitionId())
                            .write(List.of(shard), _ -> Stopping.check(), made::add);
                    return made.getFirst();
                })));
    }

    /** A task stops when Spark says so, and its messages go to the user of the command. */
    private static <T> T onExecutor(ScopedValue.CallableOp<T, IOException> work) throws IOException {
        return Audience.COMMAND_LINE.during(() -> Stopping.when(TaskContext.get()::isInterrupted, work));
    }

    /** The cores and GPUs that Spark gave this task, unless the user chose. */
    private static HardwareChoice forTask(HardwareChoice wanted) {
        TaskContext task = TaskContext.get();
        ResourceInformation gpus = task.resourcesJMap().get("gpu");
        boolean unchosen = wanted.devices().isEmpty() && !wanted.backend().equals("cpu");
        List<Integer> devices = gpus != null && unchosen
                ? Arrays.stream(gpus.addresses()).map(Integer::valueOf).toList()
                : wanted.devices();
        return new HardwareChoice(
                wanted.backend(),
                wanted.scorer(),
                devices,
                wanted.threads() > 0
                        ? wanted.threads()
                        : Math.max(1, task.cpuAmount().intValue()));
    }

    /** Spark's exception has a whole stack trace as its message, so this reports its cause. */
    private static <T> List<T> collect(JavaRDD<T> tasks) {
        Future<List<T>> job = tasks.collectAsync();
        try {
            return Stopping.await(job);
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the thread was interrupted");
        } catch (ExecutionException e) {
            Throwable failure = Objects.requireNonNullElse(e.getCause(), e);
            if (failure.getCause() instanceof BadInputException cause) {
                throw new BadInputException("on an executor: " + cause.getMessage(), e);
            }
            throw new DeviceException(
                    "a Spark task failed for good: " + Objects.requireNonNullElse(failure.getCause(), failure), e);
        } finally {
            job.cancel(false);
        }
    }
}
