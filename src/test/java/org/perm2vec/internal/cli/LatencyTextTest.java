package org.perm2vec.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.bench.Latency;
import org.perm2vec.internal.io.Json;

class LatencyTextTest {
    private static JsonNode row(String what, int batch, double micros, boolean steady) {
        ObjectNode row = Json.object()
                .put("code", "c")
                .put("what", what)
                .put("on", "cpu")
                .put("batch", batch)
                .put("calls", 7);
        Stream.of("p50_us", "kernel_p50_us", "transfer_p50_us", "host_p50_us", "words_per_second")
                .forEach(key -> row.put(key, micros));
        return row.putNull("p99_us").put("steady", steady);
    }

    @Test
    void theVerdictRestsOnSteadyRatiosAlone() {
        List<JsonNode> rows = List.of(
                row(Latency.TEXTBOOK, 1, 80, true),
                row(Latency.BP_RUN, 1, 1, true),
                row(Latency.BP_RUN, 16, 15_840, false),
                row(Latency.PASS, 1, 4, true),
                row(Latency.PASS, 16, 53, true));
        assertThat(LatencyText.verdict(rows))
                .isEqualTo(
                        "One BP run takes 0.25 times as long as one classifier pass, and a textbook BP run 20 times. The paper says 10 to 100.");
        assertThat(String.join("\n", LatencyText.table(rows))).contains("batch 16: BP (cpu) 299*", "15,840*         -");
        assertThat(LatencyText.verdict(rows.subList(2, 5))).contains("no verdict");
    }

    @Test
    void theTextOpensWithItAndFitsEightyColumns() {
        String text = Cli.run("bench latency --code bch:15,7 --batches 1,131072 --seconds 0.01")
                .ok()
                .out();
        assertThat(text).startsWith("No classifier pass was timed").contains("skipped");
        assertThat(text.lines()).allMatch(line -> line.length() <= 80);
    }
}
