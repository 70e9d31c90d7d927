package org.perm2vec.internal.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.Fixtures;
import org.perm2vec.internal.Slow;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.decode.Configuration;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Decoders;
import org.perm2vec.internal.io.Location;
import org.perm2vec.internal.io.MatrixFiles;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.option.Sampling;
import org.perm2vec.internal.reproduce.Paper;

/** Error rates against the paper and against other people's curves. */
@Slow
class PublishedRatesTest {
    @ParameterizedTest
    @CsvSource({
        "'bch:31,16', bp, random, 1, 2, 0.05", "'bch:31,16', bp, RANDOM, 5, 4, 0.05",
                "'bch:63,36', bp, random, 1, 6, 0.1",
        "'bch:63,45', bp, random, 1, 4, 0.05", "'bch:63,45', bp, RANDOM, 5, 4, 0.05",
                "'bch:127,64', bp, random, 5, 4, 0.05",
        "'bch:255,163', bp, random, 1, 6, 0.1"
    })
    void randomSelectionGivesThePapersRows(
            String code, String decoder, String selection, int top, double db, double tolerance) throws IOException {
        Point point = Fixtures.simulate(Fixtures.spec(code, decoder, selection, top), db, Sampling.PLAIN, 5000, 3);
        assertThat(-Math.log10(point.ber().value()))
                .isCloseTo(Paper.value(code, false, false, top, db), within(tolerance));
    }

    @ParameterizedTest
    @CsvSource({
        "'bch:31,16', bp, gps, 2.80",
        "'bch:63,45', bp, gps, 2.58",
        "'bch:63,45', wbp, random, 1.98",
        "'bch:63,36', bp, compact, 2.67",
        "'bch:63,45', wbp, compact, 2.65",
        "'bch:127,64', bp, compact, 1.88"
    })
    void bundledModelsAreTrained(String code, String decoder, String selection, double least) throws IOException {
        Point point = Fixtures.simulate(Fixtures.spec(code, decoder, selection, 1), 4, Sampling.STRATIFIED, 1000, 3);
        assertThat(-Math.log10(point.ber().value())).isGreaterThan(least);
    }

    @Test
    void everyBundledModelLoadsAndRecordsHowItWasMade() {
        for (String name : Paper.CODES) {
            Code code = Codes.named(name);
            for (String rule : code.motherLength() < 255 ? List.of("bp", "wbp") : List.of("bp")) {
                JsonNode weights =
                        Fixtures.spec(name, rule, "none", 1).settings().path("wbp_fingerprint");
                for (ModelKind kind : List.of(ModelKind.GPS, ModelKind.COMPACT)) {
                    Model model = Models.bundled(code, kind, rule).orElseThrow();
                    assertThat(model.ranker(code).network().layers()).isNotEmpty();
                    assertThat(model.text("command")).startsWith("perm2vec train --code " + name);
                    assertThat(Long.parseLong(model.text("samples")))
                            .isGreaterThanOrEqualTo(kind == ModelKind.GPS ? 40_000_000 : 1);
                    assertThat(model.metadata().get("wbp_fingerprint")).isEqualTo(weights.textValue());
                }
            }
        }
    }

    private static Curve.Sample published(String file, double db) throws IOException {
        return CurveFiles.read(Fixtures.reference("curves/" + file)).samples().stream()
                .filter(sample -> sample.ebn0Db() == db)
                .findFirst()
                .orElseThrow();
    }

    private static void assertOverlap(Interval ours, Interval theirs) {
        assertThat(ours.low()).as("%s against %s", ours, theirs).isLessThanOrEqualTo(theirs.high());
        assertThat(ours.high()).as("%s against %s", ours, theirs).isGreaterThanOrEqualTo(theirs.low());
    }

    /**
     * Word errors and words. Those of the algebraic decoder are the AFF3CT team's, from aff3ct/error_rate_references at 021a9e08. The
     * others are Scholl and Helmling's for maximum likelihood (University of Kaiserslautern), from aff3ct/aff3ct.github.io at ccc26346.
     */
    @ParameterizedTest
    @CsvSource({
        "'bch:31,16', algebraic, 5, 1000, 45640",
        "'bch:63,36', algebraic, 4, 1001, 16253",
        "'bch:63,45', algebraic, 6, 1001, 462624",
        "'bch:127,64', algebraic, 5, 1000, 121600",
        "'bch:255,163', algebraic, 4, 1002, 6922",
        "'bch:31,16', osd:2, 3, 100, 6570",
        "'bch:63,36', osd:2, 2.5, 100, 6911",
        "'bch:63,45', osd:2, 3.5, 100, 12630",
        "'bch:63,51', osd:2, 4, 100, 7008"
    })
    void referenceDecodersMatchPublishedCurves(String code, String decoder, double db, long errors, long words)
            throws IOException {
        Point ours = Fixtures.simulate(Fixtures.spec(code, decoder, "none", 1), db, Sampling.PLAIN, 400, 3);
        assertOverlap(ours.fer(), Interval.binomial(errors, words));
        if (!decoder.equals("algebraic")) {
            assertThat(ours.mlBound())
                    .isBetween(0.8 * ours.fer().value(), ours.fer().value());
        }
    }

    /**
     * The first is from MGeiselhart/Polar_AED at 498c9a71, and the others from Sionna's tutorial on polar and LDPC codes. At these points a factor of 1.25 is about
     * 0.1 dB.
     */
    @ParameterizedTest
    @CsvSource({
        "'polar:128,min=27', none, sc, random, 8, 2, 3.41e-2",
        "'polar:128,64', 0xe21, sc, none, 1, 4, 2.92e-2",
        "'polar:128,64', 0xe21, scl:8, none, 1, 3, 7.81e-3",
        "'rm:3,7', none, scl:8, none, 1, 3, 4.80e-3"
    })
    void successiveCancellationMeetsPublishedPoints(
            String code, String crc, String decoder, String select, int top, double db, double fer) throws IOException {
        DecoderSpec spec = Decoders.of(Configuration.of(Fixtures.withCrc(code, crc), decoder, select, top));
        assertThat(Fixtures.simulate(spec, db, Sampling.PLAIN, 1000, 3).fer().value())
                .isBetween(fer / 1.25, fer * 1.25);
    }

    @ParameterizedTest
    @CsvSource({"adaptive, 1, 9e-4", "greedy, 1, 2.5e-2", "greedy, 4, 3e-3"})
    void ensemblesOfScKeepTheirGain(String select, int top, double most) throws IOException {
        Point point = Fixtures.simulate(Fixtures.spec("rm:3,7", "sc", select, top), 3, Sampling.PLAIN, 400, 3);
        assertThat(point.fer().value()).isBetween(point.mlBound(), most);
        assertThat(point.mlBound()).isPositive();
    }

    private static double ldpcFer(String code, String options, double db, int errors) {
        return Cli.run(
                        "simulate --json --seed 3 --iterations 32 --code {} --ebn0 {} --errors {} " + options,
                        code,
                        db,
                        errors)
                .json()
                .at("/points/0/fer")
                .asDouble();
    }

    /** From kit-cel/aSCED at 1329a8e9, e88d155d and 00905682. At these points a factor of 1.15 is at most 0.1 dB. */
    @ParameterizedTest
    @CsvSource({
        "'nr-ldpc:132,66', --decoder min-sum, 3, 2.11e-2",
        "'nr-ldpc:132,66', --decoder min-sum --schedule layered, 3, 1.29e-2",
        "'nr-ldpc:132,66', --decoder min-sum --select all --drop-check 0, 2, 0.136",
        "ccsds:256, --decoder bp, 2, 0.282"
    })
    void ldpcCodesMeetPublishedPoints(String code, String options, double db, double fer) {
        assertThat(ldpcFer(code, options, db, 1000)).isBetween(fer / 1.15, fer * 1.15);
    }

    @ParameterizedTest
    @CsvSource({"8, 4.3e-3", "16, 2.9e-3", "64, 1.15e-3"})
    void guessingKeepsItsGain(int top, double most) {
        assertThat(ldpcFer("nr-ldpc:132,66", "--decoder min-sum --select guess --top " + top, 3, 300))
                .isBetween(most / 2, most);
    }

    /** Scholl and Helmling's, as above. */
    @ParameterizedTest
    @CsvSource({"'bch:127,85', 3, 100, 46674", "'rm:3,7', 2.5, 100, 24808", "golay:24, 3.5, 200, 45776"})
    void nearMlMeetsPublishedCurvesAndItsOwnBound(String code, double db, long errors, long words) throws IOException {
        assertNearMl(Codes.named(code), db, Interval.binomial(errors, words));
    }

    @Test
    void nearMlMeetsThePublishedCurveOfAnArrayCode() throws IOException {
        assertNearMl(
                matrix("LDPC_N49_K24.alist"),
                3.5,
                published("ArrayCode_N49_K24_ML.txt", 3.5).fer());
    }

    private static void assertNearMl(Code code, double db, Interval theirs) throws IOException {
        Point ours = Fixtures.simulate(Decoders.nearMl(code), db, Sampling.PLAIN, 100, 1);
        assertOverlap(ours.fer(), theirs);
        assertThat(ours.mlBound()).isGreaterThan(0.95 * ours.fer().value());
    }

    private static Code matrix(String file) throws IOException {
        return Codes.of(file, MatrixFiles.read(new Location(Fixtures.reference("matrices/" + file), null), "H"), null);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1.5, 2})
    void plainBpMatchesAff3ctOnWimax(double db) throws IOException {
        Code code = matrix("WIMAX_288_576.alist");
        Point ours = Fixtures.simulate(
                Fixtures.plainBp(code, BpSettings.sumProduct(code.h(), 100)), db, Sampling.PLAIN, 300, 3);
        assertOverlap(
                ours.fer(),
                published("LDPC_N576_K288_flooding_SPA_i100_WiMAX.txt", db).fer());
    }
}
