package org.perm2vec.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.perm2vec.internal.bench.Latency;
import org.perm2vec.internal.plot.Figure;

/** Turns the rows of a benchmark into lines of text and figures. */
final class BenchTables {
    static final String LATENCY_HEAD = String.format(
            Locale.ROOT,
            "  %-34s %-12s %6s %12s %12s %12s %12s %7s",
            "",
            "on",
            "batch",
            "p50 us",
            "p99 us",
            "transfer us",
            "words/s",
            "calls");

    private BenchTables() {}

    static String throughput(JsonNode row) {
        String detail = row.has("gflops")
                ? String.format(
                        Locale.ROOT,
                        "%.1f GFLOP/s, first call %.2f s",
                        number(row, "gflops"),
                        number(row, "first_call_seconds"))
                : String.format(
                        Locale.ROOT,
                        "%.3f ns an edge-iteration, %.2f iterations",
                        number(row, "ns_per_edge_iteration"),
                        number(row, "iterations"));
        return String.format(
                Locale.ROOT,
                "%s %,11.0f ns %,13.0f /s   %s",
                head(row),
                number(row, "ns"),
                number(row, "per_second"),
                detail);
    }

    static String latency(JsonNode row) {
        String start = String.format(
                Locale.ROOT, "%s %6d", head(row), row.path("batch").asInt());
        return row.has("skipped")
                ? start + "   skipped: " + row.path("skipped").asText()
                : String.format(
                        Locale.ROOT,
                        "%s %,12.1f %,12.1f %,12.1f %,12.0f %7d",
                        start,
                        number(row, "p50_us"),
                        number(row, "p99_us"),
                        number(row, "transfer_p50_us"),
                        number(row, "words_per_second"),
                        row.path("calls").asInt());
    }

    static String frontier(JsonNode row) {
        return String.format(
                Locale.ROOT,
                "%s %,10.2f us a word   FER %.2e [%.2e, %.2e]   BER %.2e",
                head(row),
                number(row, "us_per_word"),
                number(row, "fer"),
                number(row, "fer_low"),
                number(row, "fer_high"),
                number(row, "ber"));
    }

    /** The paper's comparison, on the CPU, for each batch size. */
    static List<String> bpAgainstClassifier(List<JsonNode> rows) {
        List<String> lines = new ArrayList<>();
        for (JsonNode pass : onCpu(rows, Latency.PASS).toList()) {
            double compute = number(pass, "p50_us") - number(pass, "transfer_p50_us");
            String ratios = Stream.of(Latency.TEXTBOOK, Latency.BP_RUN)
                    .flatMap(what -> onCpu(rows, what))
                    .filter(row -> row.path("batch").equals(pass.path("batch")))
                    .map(row -> String.format(
                            Locale.ROOT, "%s %.2f", row.path("what").asText(), number(row, "p50_us") / compute))
                    .collect(Collectors.joining(", "));
            lines.add("  in classifier passes, at batch " + pass.path("batch") + ": " + ratios
                    + " (the paper: 10 to 100)");
        }
        return lines;
    }

    private static Stream<JsonNode> onCpu(List<JsonNode> rows, String what) {
        return rows.stream()
                .filter(row -> row.path("what").asText().equals(what)
                        && row.path("on").asText().equals("cpu")
                        && !row.has("skipped"));
    }

    static Figure latencyPlot(String title, List<JsonNode> rows) {
        return new Figure(
                title,
                new Figure.Axis("words in a batch", true),
                new Figure.Axis("microseconds a word (median, bar to p99)", true),
                series(
                        rows.stream().filter(row -> !row.has("skipped")),
                        row -> row.path("what").asText() + " (" + row.path("on").asText() + ")",
                        row -> {
                            double batch = number(row, "batch");
                            return new Figure.Mark(
                                    batch, number(row, "p50_us") / batch, Double.NaN, number(row, "p99_us") / batch);
                        }));
    }

    static Figure frontierPlot(String title, List<JsonNode> rows) {
        Function<JsonNode, String> family = row -> row.path("family").asText();
        // A family's legend names its members, in the order of its points.
        Map<String, String> legends = new HashMap<>();
        rows.forEach(row -> legends.merge(
                family.apply(row),
                row.path("what").asText(),
                (so, next) -> so + (next.contains("post") ? " / with osd:2" : " / " + next.replaceAll(".*\\D", ""))));
        return new Figure(
                title,
                new Figure.Axis("microseconds a word", true),
                new Figure.Axis("FER", true),
                series(
                        rows.stream(),
                        row -> legends.getOrDefault(family.apply(row), ""),
                        row -> new Figure.Mark(
                                number(row, "us_per_word"),
                                number(row, "fer"),
                                number(row, "fer_low"),
                                number(row, "fer_high"))));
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
        return String.format(
                Locale.ROOT,
                "  %-34s %-12s",
                row.path("what").asText(),
                row.path("on").asText());
    }

    private static double number(JsonNode row, String key) {
        return row.path(key).asDouble();
    }
}
