package org.perm2vec.internal.reproduce;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportTest {
    @ParameterizedTest
    @CsvSource({"2.9, confirmed, false", "4.09, not confirmed, true", "1.5, not confirmed, false"})
    void aGainOfUpToSoMuchIsQuotedAndJudgedLikeAnyOtherGap(double measured, String verdict, boolean larger) {
        Report report = new Report();
        report.claimUpTo("gain", 2.75, measured, "over our range");
        assertThat(report.json().path("claims").path(0).path("verdict").asText())
                .isEqualTo(verdict);
        assertThat(report.markdown())
                .contains("\"up to 2.75 dB\"", "over our range")
                .doesNotContain("or more");
        assertThat(report.markdown().contains("our gain is larger")).isEqualTo(larger);
    }
}
