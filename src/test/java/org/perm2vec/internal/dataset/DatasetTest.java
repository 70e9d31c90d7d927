package org.perm2vec.internal.dataset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.bench.TextbookBp;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.cli.Main;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.job.Cluster;
import org.perm2vec.internal.option.ArrayTask;
import org.perm2vec.internal.request.HardwareChoice;
import org.perm2vec.internal.simulate.RangeRunner;

class DatasetTest {
    private static final String MAKE = "dataset --code bch:31,16 --ebn0 1:7:1 --words 500 --shard-size 90 --out {}";

    @TempDir
    Path folder;

    private Map<String, String> make(String name, String options) throws IOException {
        Cli.run(MAKE + options, folder.resolve(name)).ok();
        return Fixtures.digests(folder.resolve(name));
    }

    @Test
    void labelsAreWhatTheTextbookDecoderGives() throws IOException {
        make("d", " --drop-zero-syndrome");
        Path d = folder.resolve("d");
        float[] llr = Fixtures.floats(d.resolve("llr-00005.npy"));
        float[] sent = Fixtures.floats(d.resolve("codewords-00005.npy"));
        float[] labels = Fixtures.floats(d.resolve("labels-00005.npy"));
        float[] permutations = Fixtures.floats(d.resolve("permutations.npy"));
        assertThat(Fixtures.floats(d.resolve("ebn0-00005.npy"))).hasSize(50).startsWith(3, 4, 5, 6, 7, 1);
        TextbookBp bp = new TextbookBp(Manifest.read(d).code().h());
        float[] word = new float[31];
        int wrong = 0;
        for (int w = 0; w < 50; w++) {
            assertThat(bp.decode(llr, 31 * w, 0, true)).as("a zero syndrome").isFalse();
            for (int p = 0; p < 155; p++) {
                int first = 31 * w;
                int[] source = IntStream.range(31 * p, 31 * p + 31)
                        .map(i -> first + (int) permutations[i])
                        .toArray();
                IntStream.range(0, 31).forEach(i -> word[i] = llr[source[i]]);
                bp.decode(word, 0, 5, true);
                boolean success = IntStream.range(0, 31).allMatch(i -> bp.bit(i) == (sent[source[i]] == 1));
                wrong += success == (((int) labels[20 * w + p / 8] >> p % 8 & 1) == 1) ? 0 : 1;
            }
        }
        assertThat(wrong).isLessThanOrEqualTo(1);
    }

    @Test
    void bytesDependOnlyOnTheSettings() throws IOException {
        Map<String, String> whole = make("one", " --threads 1");
        assertThat(make("three", " --threads 3")).isEqualTo(whole);
        make("split", " --shard 2/3");
        make("split", " --shard 0/3");
        assertThat(Cli.run("dataset --check {}", folder.resolve("split")).out()).contains("shard 2 has not been made");
        assertThat(make("split", " --shard 1/3")).isEqualTo(whole);
        assertThat(make("other", " --seed 2").get("llr-00000.npy")).isNotEqualTo(whole.get("llr-00000.npy"));
        make("zero", " --codewords zero");
        assertThat(Fixtures.floats(folder.resolve("zero/codewords-00001.npy"))).containsOnly(0);
    }

    @Test
    void damageIsFoundAndRepaired() throws IOException {
        Map<String, String> sound = make("d", "");
        Path d = folder.resolve("d");
        byte[] labels = Files.readAllBytes(d.resolve("labels-00002.npy"));
        labels[500] ^= 1;
        Files.write(d.resolve("labels-00002.npy"), labels);
        Files.delete(d.resolve("llr-00004.npy"));
        Files.delete(d.resolve("H.npy"));
        Cli check = Cli.run("dataset --check {}", d);
        assertThat(check.status()).isEqualTo(1);
        assertThat(check.out()).contains("labels-00002.npy is damaged", "llr-00004.npy is missing", "H.npy is missing");
        assertThat(Cli.run(MAKE + " --json", d).json().path("shards_written").asInt())
                .isEqualTo(2);
        assertThat(Fixtures.digests(d)).isEqualTo(sound);
        Cli.run("dataset --check {}", d).ok();
    }

    @ParameterizedTest
    @CsvSource({"missing, true", "missing, false", "cut, true", "cut, false", "empty, false", "seed, true"})
    void aLostManifestIsRepaired(String damage, boolean spare) throws IOException {
        Map<String, String> sound = make("d", "");
        Path d = folder.resolve("d");
        Path manifest = d.resolve(Manifest.NAME);
        String text = Files.readString(manifest);
        switch (damage) {
            case "missing" -> Files.delete(manifest);
            case "cut" -> Files.writeString(manifest, text.substring(0, 900));
            case "seed" -> Files.writeString(manifest, text.replace("\"seed\" : 1", "\"seed\" : 9"));
            default -> Files.writeString(manifest, "");
        }
        if (!spare) {
            Files.delete(d.resolve(Manifest.SPARE));
        }
        Map<String, String> damaged = Fixtures.digests(d);
        assertThat(Cli.run("dataset --check {}", d).status()).isEqualTo(1);
        for (String other : List.of(" --seed 2", " --iterations 4", " --codewords zero")) {
            Cli.run(MAKE + other, d).refused("--out");
        }
        Cli.run(MAKE.replace("500", "480"), d).refused("--out");
        assertThat(Fixtures.digests(d)).isEqualTo(damaged);
        assertThat(Cli.run(MAKE + " --json", d).json().path("shards_written").asInt())
                .isZero();
        assertThat(Fixtures.digests(d)).isEqualTo(sound);
    }

    @Test
    void aDamagedShardIsNeverTakenIntoANewManifest() throws IOException {
        Map<String, String> sound = make("d", "");
        Path d = folder.resolve("d");
        byte[] llr = Files.readAllBytes(d.resolve("llr-00003.npy"));
        llr[5000] ^= 1;
        Files.write(d.resolve("llr-00003.npy"), llr);
        Files.delete(d.resolve(Manifest.NAME));
        Files.delete(d.resolve(Manifest.SPARE));
        Cli.run(MAKE, d).refused("llr-00003.npy", "delete that file");
        Files.delete(d.resolve("llr-00003.npy"));
        assertThat(make("d", "")).isEqualTo(sound);
    }

    @Test
    void aDatasetGrowsToTheBytesOfAFreshOne() throws IOException {
        Path d = folder.resolve("d");
        Cli.run(MAKE.replace("500", "200"), d).ok();
        Cli job = Cli.run(MAKE + " --shard 0/7", d).ok();
        assertThat(job.err()).contains("growing", "no shard to make", "kB: 500 words in 6 shards");
        assertThat(Cli.run(MAKE + " --json", d).json().path("shards_kept").asInt())
                .isEqualTo(2);
        assertThat(Fixtures.digests(d)).isEqualTo(make("fresh", ""));
        Cli.run(MAKE.replace("500", "200"), d).refused("can only grow");
        Cli.run(
                        "dataset --code bch:1023,923 --words 1e12 --shard-size 1e7 --shard 0/200000 --out {}",
                        folder.resolve("huge"))
                .refused("whole dataset");
    }

    @Test
    void theManifestsWritesAddUpToAFewTimesItsSize() throws IOException {
        Path d = folder.resolve("d");
        DatasetPlan plan = Fixtures.dataset(Codes.named("bch:7,4"), EbN0Grid.at(1), 200, 1);
        Set<Long> sizes = new HashSet<>();
        ShardRunner watching = (same, into, shards, progress, finished) -> ShardRunner.local(CpuBackend.reference())
                .write(
                        same,
                        into,
                        shards,
                        progress,
                        finished.andThen(
                                _ -> sizes.add(d.resolve(Manifest.NAME).toFile().length())));
        new DatasetWriter(plan, d, Monitor.SILENT).write(ArrayTask.WHOLE, watching);
        assertThat(sizes.stream().mapToLong(Long::longValue).sum())
                .isLessThan(3 * Files.size(d.resolve(Manifest.NAME)));
        Cli.run("dataset --check {}", d).ok();
    }

    @Test
    void otherFoldersAreRefusedAndLeftAlone() throws IOException {
        Map<String, String> before = make("d", "");
        Cli.run(MAKE + " --decoder min-sum", folder.resolve("d")).refused("other settings", "decoder");
        assertThat(Fixtures.digests(folder.resolve("d"))).isEqualTo(before);
        Cli.run(MAKE, folder).refused("not empty");
        Path foreign = Files.writeString(folder.resolve(Manifest.NAME), "{\"name\": \"an app\"}");
        Cli.run(MAKE, folder).refused("not empty");
        Cli.run("dataset --check {}", folder).refused("not a dataset");
        assertThat(foreign).content().contains("an app");
        Cli.run("dataset --code bch:1023,923 --words 1e13 --shard-size 1e9 --out {}", folder.resolve("huge"))
                .refused("MB free");
        assertThat(folder.resolve("huge")).doesNotExist();
    }

    /** The command line, which comes to a halt before it lists its third shard, says so, and waits to be killed. */
    public static final class Stalling implements Cluster {
        static final String STALLED = "stalled";

        public static void main(String[] arguments) {
            Main.launch(List.of(arguments), new Stalling());
        }

        @Override
        public RangeRunner ranges(DecoderSpec spec, HardwareChoice hardware, Monitor monitor) {
            return LOCAL.ranges(spec, hardware, monitor);
        }

        @Override
        public ShardRunner shards(DecoderSpec spec, HardwareChoice hardware, Monitor monitor) {
            ShardRunner local = LOCAL.shards(spec, hardware, monitor);
            return (plan, folder, shards, progress, finished) -> local.write(plan, folder, shards, progress, shard -> {
                if (shard.index() == 2) {
                    System.out.println(STALLED);
                    new Semaphore(0).acquireUninterruptibly();
                }
                finished.accept(shard);
            });
        }
    }

    @Test
    void aKilledRunCarriesOnAndASecondWriterIsRefused() throws Exception {
        String line = "dataset --code bch:15,7 --words 12000 --shard-size 500 --out {}";
        Path d = folder.resolve("d");
        Process process = Cli.process(Stalling.class, Cli.QUICK, line, d).start();
        try {
            assertThat(process.inputReader().readLine()).isEqualTo(Stalling.STALLED);
            Cli.run(line, d).refused("another process");
        } finally {
            process.destroyForcibly().waitFor();
        }
        assertThat(Cli.run(line + " --json", d).json().path("shards_kept").asInt())
                .isEqualTo(2);
        Cli.run(line, folder.resolve("whole")).ok();
        assertThat(Fixtures.digests(d)).isEqualTo(Fixtures.digests(folder.resolve("whole")));
    }

    @Test
    void aShardIsReportedWithItsLastWordsWhicheverThreadEndsIt() throws IOException {
        DatasetPlan plan = Fixtures.dataset(Codes.named("bch:31,16"), EbN0Grid.at(1), 4000, 40);
        AtomicInteger words = new AtomicInteger();
        List<Integer> wordsBefore = new ArrayList<>();
        ShardRunner.local(CpuBackend.fastest(4))
                .write(
                        plan,
                        folder,
                        IntStream.range(0, 100).boxed().toList(),
                        words::addAndGet,
                        shard -> wordsBefore.add(words.get() - 40 * shard.index()));
        assertThat(wordsBefore).hasSize(100).containsOnly(30);
    }

    @Test
    void aFailedWriteKeepsTheWholeShards() throws IOException {
        Path d = folder.resolve("d");
        Code code = Codes.named("bch:31,16");
        DatasetPlan plan = Fixtures.dataset(code, EbN0Grid.at(1, 2, 3, 4, 5, 6, 7), 500, 90);
        AtomicInteger words = new AtomicInteger();
        ShardRunner filling = (same, into, shards, _, finished) -> ShardRunner.local(CpuBackend.fastest(2))
                .write(
                        same,
                        into,
                        shards,
                        count -> {
                            if (words.addAndGet(count) > 200) {
                                throw new UncheckedIOException(new IOException("No space left on device"));
                            }
                        },
                        finished);
        assertThatThrownBy(() -> new DatasetWriter(plan, d, Monitor.SILENT).write(new ArrayTask(0, 1), filling))
                .hasMessageContaining("No space left")
                .hasMessageContaining("carries on");
        assertThat(Manifest.read(d).shards()).hasSize(2);
        assertThat(DatasetWriter.kept(d)).contains("keeps 2 finished shards (180 words)");
        assertThat(make("d", "")).isEqualTo(make("whole", ""));
    }
}
