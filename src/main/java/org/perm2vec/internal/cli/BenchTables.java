package org.perm2vec.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.bench.Latency;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.plot.Figure;

/** Turns the rows of a benchmark into lines of text and figures. */
final class BenchTables {
    static final String LATENCY_HEAD = " ".repeat(37)
            + "on            batch       p50 us       p99 us    kernel us  transfer us      host us      words/s   calls";

    private BenchTables() {}

    static String line(JsonNode row) {
        return head(row) + (row.has("batch") ? latency(row) : row.has("fer") ? frontier(row) : throughput(row));
    }

    private static String throughput(JsonNode row) {
        String detail = row.has("gflops")
                ? Json.format(row, "%.1f GFLOP/s, first call %.2f s", "gflops first_call_seconds")
                : Json.format(row, "%.3f ns an edge-iteration, %.2f iterations", "ns_per_edge_iteration iterations");
        return Json.format(row, " %,11.0f ns %,13.0f /s   ", "ns per_second") + detail;
    }

    private static String latency(JsonNode row) {
        String keys = "batch p50_us p99_us kernel_p50_us transfer_p50_us host_p50_us words_per_second calls";
        return row.has("skipped")
                ? Json.format(row, " %6.0f   skipped: %s", "batch skipped")
                : Json.format(row, " %6.0f %,12.1f %,12.1f %,12.1f %,12.1f %,12.1f %,12.0f %7.0f", keys);
    }

    private static String frontier(JsonNode row) {
        String layout = " %,10.2f us a word   FER %.2e [%.2e, %.2e]   BER %.2e";
        return Json.format(row, layout, "us_per_word fer fer_low fer_high ber");
    }

    /** The paper's comparison of kernel times, for each scorer and batch size. BP is that of the scorer's own device, or else the CPU's. */
    static List<String> bpAgainstClassifier(List<JsonNode> rows) {
        List<String> lines = new ArrayList<>();
        for (JsonNode pass : measured(rows, Latency.PASS).toList()) {
            String scorer = pass.path("on").asText();
            boolean gpu =
                    scorer.equals("cublas") && measured(rows, Latency.BP_RUN).anyMatch(row -> isOn(row, "cuda"));
            Stream<JsonNode> runs = measured(rows, Latency.BP_RUN).filter(row -> isOn(row, gpu ? "cuda" : "cpu"));
            String ratios = Stream.concat(measured(rows, Latency.TEXTBOOK), runs)
                    .filter(row -> row.path("batch").equals(pass.path("batch")))
                    .map(row -> Json.format(row, "%s (%s) ", "what on")
                            + Text.format("%.2f", number(row, "kernel_p50_us") / number(pass, "kernel_p50_us")))
                    .collect(Collectors.joining(", "));
            lines.add("  in classifier passes on " + scorer + ", at batch " + pass.path("batch") + ": " + ratios
                    + " (the paper: 10 to 100)");
        }
        return lines;
    }

    private static boolean isOn(JsonNode row, String device) {
        return row.path("on").asText().equals(device);
    }

    private static Stream<JsonNode> measured(List<JsonNode> rows, String what) {
        return rows.stream().filter(row -> row.path("what").asText().equals(what) && !row.has("skipped"));
    }

    static Figure latencyPlot(String title, List<JsonNode> rows) {
        Function<JsonNode, Figure.Mark> mark = row -> {
            double batch = number(row, "batch");
            return new Figure.Mark(batch, number(row, "p50_us") / batch, Double.NaN, number(row, "p99_us") / batch);
        };
        Stream<JsonNode> measured = rows.stream().filter(row -> !row.has("skipped"));
        List<Figure.Series> series = series(measured, row -> Json.format(row, "%s (%s)", "what on"), mark);
        Figure.Axis time = new Figure.Axis("microseconds a word (median, bar to p99)", true);
        return new Figure(title, new Figure.Axis("words in a batch", true), time, series);
    }

    static Figure frontierPlot(String title, List<JsonNode> rows) {
        Function<JsonNode, String> family = row -> row.path("family").asText();
        // A family's legend names its members, in the order of its points.
        Map<String, String> legends = new HashMap<>();
        rows.forEach(row -> legends.merge(
                family.apply(row),
                row.path("what").asText(),
                (so, next) -> so + (next.contains("post") ? " / with osd:2" : " / " + next.replaceAll(".*\\D", ""))));
        Function<JsonNode, Figure.Mark> mark = row -> new Figure.Mark(
                number(row, "us_per_word"), number(row, "fer"), number(row, "fer_low"), number(row, "fer_high"));
        List<Figure.Series> series = series(rows.stream(), row -> legends.getOrDefault(family.apply(row), ""), mark);
        return new Figure(title, new Figure.Axis("microseconds a word", true), new Figure.Axis("FER", true), series);
    }

    private static List<Figure.Series> series(
            Stream<JsonNode> rows, Function<JsonNode, String> label, Function<JsonNode, Figure.Mark> mark) {
        Map<String, List<Figure.Mark>> marks = rows.collect(
                Collectors.groupingBy(label, LinkedHashMap::new, Collectors.mapping(mark, Collectors.toList())));
        return marks.entrySet().stream()
                .map(entry -> new Figure.Series(entry.getKey(), entry.getValue()))
                .toList();
    }

    private static String head(JsonNode row) {
        return Json.format(row, "  %-34s %-12s", "what on");
    }

    private static double number(JsonNode row, String key) {
        return row.path(key).asDouble();
    }
}
