package org.perm2vec.internal.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.simulate.Curve;
import org.perm2vec.internal.simulate.CurveFiles;

/** What makes a figure fit for a paper, and the user's own tables. */
class FiguresTest {
    @TempDir
    Path folder;

    /** A slash ends a line. */
    private Path csv(String text) throws IOException {
        return Files.writeString(folder.resolve("mine.csv"), text.replace('/', '\n'));
    }

    private String tex(String options, Object... values) throws IOException {
        Cli.run("plot " + options + " --out " + folder.resolve("p.tex"), values).ok();
        return Files.readString(folder.resolve("p.tex")).replace("{-}", "-");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ebn0_db,words,word_errors,bits,bit_errors/2.5,1000,10,63000,126",
                "# ebn0_db,words,word_errors,ber/2.500000e+00,1.000000e+03,1.000000e+01,2.000000e-03/# the end",
                "My run, Monday//\"EbN0_dB\"; Frames ;frame_errors;ber/2,5;1e3;10;0,002/;;;",
                "# a comment/\tebn0_db\tbler\twords\terrors\tn\tbit_errors/0\t2.5\t0.01\t1000\t10\t63\t126"
            })
    void countsGiveRatesAndIntervals(String text) throws IOException {
        Curve curve = CurveFiles.read(csv(text));
        assertThat(curve.label()).isEqualTo("mine");
        assertThat(curve.samples()).singleElement().satisfies(sample -> {
            assertThat(List.of(
                            sample.ebn0Db(), sample.fer().value(), sample.ber().value()))
                    .containsExactly(2.5, 0.01, 0.002);
            assertThat(sample.fer().low()).isCloseTo(0.004806, within(1e-6));
            assertThat(sample.ber().high()).isCloseTo(0.018313 / 5, within(1e-6));
        });
    }

    @Test
    void ratesAloneHaveNoBarsAndLabelsMakeCurves() throws IOException {
        assertThat(tex("{}", csv("ebn0_db,label,fer/1,A,0.1/1,B,0.2/2,A,0.01")))
                .contains(
                        "ylabel={FER}",
                        "(1.00000,1.0000e-01)\n  (2.00000,1.0000e-02)\n};\n\\addlegendentry{{A}}",
                        "{{B}}")
                .doesNotContain("+=");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "snr,fer/1,0.1 | the columns ebn0_db",
                "ebn0_db,loss/1,0.1 | line 2 has no error rate",
                "ebn0_db,fer/1,12 | between 0 and 1",
                "ebn0_db,fer/1,0.1/2,few | line 3: expected a number",
                "ebn0_db,fer/1,0.1/#REF!,0.2 | line 3: expected a number",
                "ebn0_db,words,word_errors/1,10,11 | more errors than",
                "ebn0_db,words,word_errors/1,\"10,000\",3 | thousands or decimals",
                "ebn0_db,words,word_errors/1,100,0.3 | no count",
                "ebn0_db,fer,fer_low,fer_high/1,0.1,0.2,0.3 | outside its interval",
                "ebn0_db,decoder,fer/1,a,0.1/1,b,0.2 | a column called label"
            })
    void aTableThatCouldMisleadIsRefused(String text, String cause) throws IOException {
        Cli.run("plot {} --out {}", csv(text), folder.resolve("p.tex")).refused(cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"r.json", "r.csv"})
    void aResultOfOursThatLacksALimitIsRefused(String name) throws IOException {
        Path result = folder.resolve(name);
        Cli.run("simulate --code bch:15,7 --ebn0 1 --errors 5 --out {}", result).ok();
        Files.writeString(result, Files.readString(result).replace("fer_low", "other"));
        Cli.run("plot {} --out {}", result, folder.resolve("p.tex")).refused("expected a number");
    }

    @Test
    void whatAllCurvesShareMovesToTheTitleAndBoundsComeOnRequest() throws IOException {
        String line = "simulate --code bch:15,7 --channel rayleigh --ebn0 2,30 --max-words 500 --out {} ";
        Path bp = folder.resolve("bp.json");
        Path ml = folder.resolve("ml.csv");
        Cli.run(line + "--select none", bp).ok();
        Cli.run(line + "--decoder near-ml", ml).ok();
        assertThat(tex("{} {}", bp, ml))
                .contains("title={bch:15,7 rayleigh}", "{{bp}}", "{{near-ml}}")
                .doesNotContain("bound", "limit");
        assertThat(tex("{} {} --metric fer --bounds", bp, ml))
                .contains("{{near-ml: ML bound}}", "{{bp: upper limit}}")
                .doesNotContain("bp: ML");
        assertThat(tex("{} {}", bp, csv("ebn0_db,ber/1,0.1"))).contains("title={}", "{{bch:15,7 bp, rayleigh}}");
        assertThat(tex("{} {} --label {} --label B", bp, ml, "A, a")).contains("{{A, a}}", "{{B}}");
        Cli.run("plot {} {} --label A --out {}", bp, ml, folder.resolve("p.tex"))
                .refused("each of the 2");
    }

    @Test
    void sizeLimitsAndLabelsAreKept() throws IOException {
        Path csv = csv("ebn0_db,fer/1,0.1/3,0.001");
        assertThat(tex(
                        "{} --width 12 --height 5 --xlim=-1,4 --ylim 1e-5,1 --xlabel SNR --ylabel BLER --legend upper-left",
                        csv))
                .contains(
                        "width=12.0cm, height=5.0cm",
                        "xlabel={SNR}, xmin=-1.00000, xmax=4.00000",
                        "ylabel={BLER}, ymin=1.00000e-05, ymax=1.00000",
                        "north west");
        Cli.run("plot {} --width 12.7 --height 5.08 --out {}", csv, folder.resolve("p.png"))
                .ok();
        assertThat(ImageIO.read(folder.resolve("p.png").toFile()).getWidth()).isCloseTo(1500, within(1));
        Cli.run("plot {} --width 12.7 --out {}", csv, folder.resolve("p.svg")).ok();
        assertThat(folder.resolve("p.svg")).content().containsPattern("width=.360(\\.0)?pt");
        Cli.run("plot {} --ylim 1,1e-5 --out {}", csv, folder.resolve("p.svg")).refused("the lower first");
    }

    private static Figure.Series falling(double... decibels) {
        return new Figure.Series(
                "a label of a usual length",
                IntStream.range(0, decibels.length)
                        .mapToObj(i -> new Figure.Mark(decibels[i], Math.pow(10, -i)))
                        .toList());
    }

    private static Arrangement arranged(Figure.Series... series) {
        return Arrangement.of(
                new Figure("", ErrorRatePlot.EBN0, new Figure.Axis("FER", true), List.of(series), Figure.Page.COLUMN));
    }

    @Test
    void ticksAreRoundAndNoFinerThanThePoints() {
        assertThat(List.of(
                        falling(2, 3, 4), falling(2, 2.5, 3), falling(3, 3.25, 3.5), falling(-10, 0, 20), falling(4)))
                .map(series -> arranged(series).x().step())
                .containsExactly(1.0, 0.5, 0.25, 5.0, 1.0);
    }

    @Test
    void theLegendTakesAFreeCornerOrMakesOne() {
        Arrangement usual = arranged(falling(1, 2, 3, 4));
        assertThat(usual.corner()).isEqualTo(Figure.Corner.LOWER_LEFT);
        assertThat(usual.y().low()).isCloseTo(1e-3, within(1e-9));
        assertThat(arranged(falling(4, 3, 2, 1)).corner()).isEqualTo(Figure.Corner.LOWER_RIGHT);
        assertThat(arranged(falling(4, 3, 2, 1), falling(1, 2, 3, 4)).y().low()).isLessThan(2e-4);
    }

    @Test
    void noTwoSeriesLookAlikeEvenWithoutColour() {
        List<Figure.Series> series = IntStream.range(0, 40)
                .boxed()
                .flatMap(_ ->
                        List.of(Figure.Purpose.MEASURED, Figure.Purpose.LOWER_BOUND, Figure.Purpose.UPPER_LIMIT)
                                .stream())
                .map(purpose -> new Figure.Series("", falling(1, 2).marks(), purpose))
                .toList();
        List<Style> styles = Style.of(series, 0);
        assertThat(styles).doesNotHaveDuplicates();
        assertThat(IntStream.range(0, 24)
                        .mapToObj(i -> List.of(
                                styles.get(3 * i).marker(), styles.get(3 * i).dashes())))
                .doesNotHaveDuplicates();
    }
}
