package org.perm2vec.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.decode.Hardware;
import org.perm2vec.internal.option.Sampling;
import org.perm2vec.internal.simulate.Curve;
import org.perm2vec.internal.simulate.CurveFiles;
import org.perm2vec.internal.simulate.History;
import org.perm2vec.internal.simulate.Plan;
import org.perm2vec.internal.simulate.Point;
import org.perm2vec.internal.simulate.RangeRunner;
import org.perm2vec.internal.simulate.Simulator;
import org.w3c.dom.Document;

class SimulateTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--select random --top 5",
                "--select adaptive --post osd:1",
                "--select compact --sampling stratified",
                "--decoder algebraic --max-words 3001"
            })
    void countsDoNotDependOnThreads(String options) {
        String line = "simulate --code bch:31,16 --ebn0 1:4:1.5 --errors 150 --json " + options + " --threads {}";
        assertThat(Cli.run(line, 1).counts())
                .hasSize(3)
                .isEqualTo(Cli.run(line, 2).counts())
                .isEqualTo(Cli.run(line, 5).counts());
    }

    @ParameterizedTest
    @EnumSource(Sampling.class)
    void stoppingAfterEveryWaveChangesNothing(Sampling sampling) throws IOException {
        Plan plan =
                Plan.of(Fixtures.spec("bch:31,16", "bp", "random", 2), EbN0Grid.at(2, 4), 5, sampling, 200, 1_000_000);
        int stops = 0;
        while (true) {
            Simulator simulation = new Simulator(plan, folder.resolve("checkpoint"), History.EMPTY);
            AtomicInteger asked = new AtomicInteger();
            Monitor impatient = new Monitor() {
                @Override
                public boolean cancelled() {
                    return asked.incrementAndGet() > 1;
                }
            };
            try (RangeRunner runner = RangeRunner.local(plan.spec(), Hardware.cpu(2))) {
                simulation.run(runner, impatient, _ -> {});
                assertThat(simulation.points().stream().map(Point::counts))
                        .isEqualTo(Simulator.of(plan, Hardware.cpu(1), null, Monitor.SILENT).stream()
                                .map(Point::counts)
                                .toList());
                break;
            } catch (CancellationException _) {
                stops++;
            }
        }
        assertThat(stops).isGreaterThan(3);
    }

    @Test
    void jobsSplitThePoints() {
        String line = "simulate --code bch:15,7 --ebn0 1:3 --json --shard {}";
        assertThat(Stream.of("0/2", "1/2").flatMap(share -> Cli.run(line, share).counts().stream()))
                .isEqualTo(Cli.run(line, "0/1").counts());
    }

    @ParameterizedTest
    @ValueSource(strings = {"json", "csv", "txt"})
    void resultFilesReadBackAndTextStaysText(String extension) throws Exception {
        String label = "=1+1 <script>\"a,b\"&";
        Path out = folder.resolve("r." + extension);
        JsonNode point = Cli.run("simulate --code bch:15,7 --ebn0 2.5 --json --label {} --out {}", label, out)
                .json()
                .path("points")
                .path(0);
        Curve curve = CurveFiles.read(out);
        assertThat(curve.label()).isEqualTo(label);
        assertThat(curve.samples().getFirst().fer().value())
                .isCloseTo(point.path("fer").asDouble(), withinPercentage(0.5));
        assertThat(Files.readString(out)).doesNotContain(",\"=", "\n#    Es");
        Path svg = folder.resolve("p.svg");
        Cli.run("plot {} --title {} --out {}", out, "\1]]>", svg).ok();
        Document picture =
                DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(svg.toFile());
        assertThat(picture.getElementsByTagName("script").getLength()).isZero();
        assertThat(picture.getDocumentElement().getTextContent()).contains(label);
    }

    @Test
    void outputDoesNotDependOnTheLocale() throws IOException {
        Cli run = Cli.fork(
                List.of("-Duser.language=de", "-Duser.country=DE"),
                "simulate --code bch:15,7 --select RANDOM --ebn0 2.5 --plot {}",
                folder.resolve("p.png"));
        assertThat(run.ok().out()).contains("2.50").doesNotContain("2,50");
        assertThat(folder.resolve("p.png")).isNotEmptyFile();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--code bch:63,44 | valid k",
                "--code nothing.alist | nor a file",
                "--code bch:63,45 --select gps --top 379 | 378 permutations",
                "--code bch:63,45 --select all --top 3 | --top applies",
                "--code bch:63,39 --select gps | perm2vec train",
                "--code bch:63,45 --matrix cyclic --select compact | cyclic matrix",
                "--code bch:255,163 --decoder osd:9 | would not finish",
                "--code rm:2,5 --decoder algebraic | BCH",
                "--code bch:15,7 --ebn0 3:1 | not a range",
                "--code bch:15,7 --ebn0 NaN | decibels",
                "--code bch:15,7 --iterations 0 | between 1",
                "--code bch:15,7 --decoder osd:1 --select all | runs no BP",
                "--code bch:15,7 --post wbp --select none | no wbp model",
                "--code bch:15,7 --post min-sum | cannot both run BP",
                "--code bch:15,7 --decoder osd:x | osd:T",
                "--code bch:15,7 --decoder viterbi | bp, wbp, min-sum, osd:T, near-ml, algebraic",
                "--code bch:15,7 --channel fog | choose from awgn",
                "--code bch:15 | bch:N,K",
                "--code bch:15,7 --errors 1.5 | whole number",
                "--code bch:15,7 --out r.xls | .json, .csv or .txt",
                "--code bch:15,7 --threads 0 | at least 1",
                "--code bch:15,7 --out no/r.csv | does not exist",
                "--code bch:15,7 --colour | Unknown option",
                "--ebn0 3 | --code is missing",
                "--code bch:63,36 --select gps --weights src/main/resources/org/perm2vec/models/bch-63-45.gps.bp.safetensors | another parity-check matrix",
                "--code bch:63,45 --select none --weights src/main/resources/org/perm2vec/models/bch-63-45.gps.bp.safetensors | only with --select gps",
                "--code bch:63,45 --weights pom.xml | not a safetensors file"
            })
    void mistakesAreNamed(String options, String cause) {
        Cli.run("simulate " + options).refused(cause);
    }

    @Test
    void anExplicitChoiceThatCannotRunIsAnError() {
        JsonNode devices = Cli.run("devices --json").json();
        assertThat(devices.path("cpu").path("available").asBoolean()).isTrue();
        for (String choice : List.of("--backend cuda", "--scorer cuda", "--scorer cublas", "--scorer tornado")) {
            JsonNode device = devices.path(choice.substring(choice.indexOf(' ') + 1));
            if (!device.path("available").asBoolean()) {
                Cli.run("simulate --code bch:31,16 --select gps " + choice)
                        .refused(device.path("reason").asText());
            }
        }
    }
}
