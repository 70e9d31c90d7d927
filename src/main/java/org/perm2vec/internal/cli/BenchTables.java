package org.perm2vec.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.plot.Figure;

/** Turns the rows of a benchmark into lines of text and figures. */
final class BenchTables {
    /** No line is wider. */
    static final int WIDTH = 80;

    static final String UNSTEADY = "* not steady: the time still changed, or another process shared the core";

    private BenchTables() {}

    /** A row of the throughput or of the frontier. */
    static String line(JsonNode row) {
        return Json.format(row, "  %-33s %-7s", "what on") + (row.has("fer") ? frontier(row) : throughput(row));
    }

    private static String throughput(JsonNode row) {
        String detail = row.has("gflops")
                ? Json.format(row, "%.1f GFLOP/s; first call %.2f s", "gflops first_call_seconds")
                : row.has("ns_per_edge_iteration")
                        ? Json.format(
                                row, "%.3f ns an edge in each of %.2f iterations", "ns_per_edge_iteration iterations")
                        : "no word needed an iteration";
        return Json.format(row, " %,11.0f ns", "ns")
                + mark(row)
                + Json.format(row, " %,15.0f /s%n      ", "per_second")
                + detail;
    }

    private static String frontier(JsonNode row) {
        return Json.format(row, " %,10.2f us", "us_per_word") + mark(row) + " a word"
                + Json.format(row, "%n      FER %.2e [%.2e, %.2e]   BER %.2e", "fer fer_low fer_high ber");
    }

    /** The main rates in a few lines, with a column for each code. */
    static List<String> rates(String title, List<JsonNode> rows) {
        List<String> codes =
                rows.stream().map(row -> row.path("code").asText()).distinct().toList();
        Map<String, Map<String, String>> table = new LinkedHashMap<>();
        Set<String> families = new HashSet<>();
        for (JsonNode row : rows) {
            boolean main = row.has("family")
                    ? families.add(row.path("family").asText())
                    : row.path("what").asText().matches("BP run|BP, 5 iterations.*|gps classifier pass");
            if (main && !row.has("skipped")) {
                // Of several batch sizes, the last and largest stays.
                table.computeIfAbsent(Json.format(row, "%s, on %s", "what on"), _ -> new HashMap<>())
                        .put(row.path("code").asText(), rate(row) + mark(row));
            }
        }
        Function<String, String> heading = code -> (codes.size() > 1 ? code.replace("bch:", "") : code) + " ";
        List<String> lines =
                new ArrayList<>(List.of(columns(title, codes.stream().map(heading))));
        table.forEach((what, cells) ->
                lines.add(columns(what, codes.stream().map(code -> cells.getOrDefault(code, "- ")))));
        return lines;
    }

    private static String columns(String first, Stream<String> cells) {
        return cells.map(cell -> Text.format("%8s", cell))
                .collect(Collectors.joining("", Text.format("%-38s ", first), ""))
                .stripTrailing();
    }

    /** As in 1.2e6. */
    private static String rate(JsonNode row) {
        double rate = row.has("us_per_word")
                ? 1e6 / number(row, "us_per_word")
                : number(row, row.has("per_second") ? "per_second" : "words_per_second");
        return Text.format("%.1e", rate).replaceFirst("e\\+0?", "e");
    }

    static boolean isSteady(JsonNode row) {
        return row.path("steady").asBoolean(true);
    }

    static String mark(JsonNode row) {
        return isSteady(row) ? " " : "*";
    }

    static Figure latencyPlot(String title, List<JsonNode> rows) {
        Function<JsonNode, Figure.Mark> mark = row -> {
            double batch = number(row, "batch");
            return new Figure.Mark(
                    batch,
                    number(row, "p50_us") / batch,
                    Double.NaN,
                    row.path("p99_us").asDouble(Double.NaN) / batch);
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

    private static double number(JsonNode row, String key) {
        return row.path(key).asDouble();
    }
}
