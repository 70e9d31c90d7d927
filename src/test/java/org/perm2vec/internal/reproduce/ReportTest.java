package org.perm2vec.internal.reproduce;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.perm2vec.internal.simulate.Interval;

class ReportTest {
    @Test
    void thePublishedReportHasTheOpeningAndTheExplanationsThatAreWritten() throws IOException {
        Report report = new Report("");
        report.claim("a gap", 1, 1, 1);
        report.figure("four cycles", "four-cycles.svg");
        assertThat(Files.readAllLines(Path.of("docs/reproduction/report.md")))
                .containsSubsequence(report.markdown()
                        .lines()
                        .filter(line -> !line.isEmpty() && !line.startsWith("| a gap"))
                        .toList());
    }

    @ParameterizedTest
    @CsvSource({"2.9, confirmed, false", "4.09, not confirmed, true", "1.5, not confirmed, false"})
    void aGainOfUpToSoMuchIsQuotedAndJudgedLikeAnyOtherGap(double measured, String verdict, boolean larger) {
        Report report = new Report("");
        report.claimUpTo("gain", 2.75, measured, "over our range");
        assertThat(report.json().path("claims").path(0).path("verdict").asText())
                .isEqualTo(verdict);
        assertThat(report.markdown())
                .contains("\"up to 2.75 dB\"", "over our range")
                .doesNotContain("or more");
        assertThat(report.markdown().contains("our gain is larger")).isEqualTo(larger);
    }

    @ParameterizedTest
    @CsvSource({"2.55, 2.57, true", "2.55, 2.576, false", "2.65, 2.67, false"})
    void aCellIsShortIfItsWholeIntervalIsBelowThePapers(double value, double best, boolean isShort) {
        Interval ber = new Interval(Math.pow(10, -value), Math.pow(10, -best), Math.pow(10, 0.02 - value));
        assertThat(TableTwo.isShort(ber, 2.58)).isEqualTo(isShort);
    }
}
