package org.perm2vec.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.SparkPlugin;
import org.apache.spark.util.TaskCompletionListener;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.Slow;
import org.perm2vec.internal.release.Observed;

/** Spark on two local cores, with tasks that fail and are retried. */
@Slow
public class SparkTest {
    private static final AtomicInteger FAILURES = new AtomicInteger();
    private static JavaSparkContext spark;

    /** Fails the first attempt at each job's first task, after it has done its work. */
    public static final class Saboteur implements SparkPlugin {
        @Override
        public DriverPlugin driverPlugin() {
            return null;
        }

        @Override
        public ExecutorPlugin executorPlugin() {
            return new ExecutorPlugin() {
                @Override
                public void onTaskStart() {
                    TaskContext task = TaskContext.get();
                    if (task.partitionId() == 0 && task.attemptNumber() == 0) {
                        task.addTaskCompletionListener((TaskCompletionListener) _ -> {
                            FAILURES.incrementAndGet();
                            throw new IllegalStateException("a planned failure");
                        });
                    }
                }
            };
        }
    }

    @BeforeAll
    static void start() {
        // Plain local[2] never retries; the second number allows it.
        spark = new JavaSparkContext(new SparkConf()
                .setMaster("local[2,3]")
                .setAppName("test")
                .set("spark.ui.enabled", "false")
                .set("spark.driver.host", "127.0.0.1")
                .set("spark.driver.bindAddress", "127.0.0.1")
                .set("spark.plugins", Saboteur.class.getName()));
    }

    @AfterAll
    static void stop() {
        spark.close();
    }

    @BeforeEach
    void forgetFailures() {
        FAILURES.set(0);
    }

    @Test
    void theReleasedEntryPointIsStillThere() throws IOException {
        assertThat(Observed.api(SparkMain.class))
                .containsAll(Files.readAllLines(Observed.RELEASE.resolve("spark-api.txt")));
    }

    @Test
    void aDatasetEqualsTheSingleProcessOne(@TempDir Path folder) throws IOException {
        String line = "dataset --code bch:31,16 --decoder wbp --words 700 --shard-size 100 --out {}";
        Cli.on(new SparkCluster(spark), line, folder.resolve("spark")).ok();
        Cli.run(line, folder.resolve("local")).ok();
        assertThat(FAILURES).hasPositiveValue();
        assertThat(Fixtures.digests(folder.resolve("spark"))).isEqualTo(Fixtures.digests(folder.resolve("local")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"--select compact --top 2", "--select adaptive --post osd:1 --sampling stratified"})
    void aSimulationEqualsTheSingleProcessOne(String options) {
        String line = "simulate --code bch:31,16 --ebn0 2,3 --errors 100 --json " + options;
        assertThat(Cli.on(new SparkCluster(spark), line).counts())
                .isEqualTo(Cli.run(line).counts());
        assertThat(FAILURES).hasPositiveValue();
    }
}
