package org.perm2vec.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.bench.Latency;
import org.perm2vec.internal.io.Json;

/** The rows of {@code bench latency} as text. */
final class LatencyText {
    private static final String COLUMNS = "%7s %10s%s%10s %10s %9s %8s %11s %7s";

    /** The kernel time of a BP run over that of a classifier pass, at one batch size. */
    private record Ratio(JsonNode run, JsonNode pass) {
        double value() {
            return run.path("kernel_p50_us").asDouble()
                    / pass.path("kernel_p50_us").asDouble();
        }

        boolean isSteady() {
            return BenchTables.isSteady(run) && BenchTables.isSteady(pass);
        }

        boolean isTextbook() {
            return run.path("what").asText().equals(Latency.TEXTBOOK);
        }

        @Override
        public String toString() {
            return Text.format(value() < 10 ? "%.2f" : "%.0f", value()) + (isSteady() ? "" : "*");
        }
    }

    private LatencyText() {}

    /** The paper's comparison in two sentences, over all the codes. */
    static String verdict(List<JsonNode> rows) {
        List<Ratio> all = ratios(rows);
        List<Ratio> tuned =
                all.stream().filter(one -> one.isSteady() && !one.isTextbook()).toList();
        List<Ratio> textbook =
                all.stream().filter(one -> one.isSteady() && one.isTextbook()).toList();
        if (tuned.isEmpty()) {
            return all.isEmpty()
                    ? "No classifier pass was timed, so BP is not compared with one. That takes a code with a bundled gps model."
                    : "No ratio of BP to the classifier was steady, so there is no verdict. Run it again on an idle machine.";
        }
        return "One BP run takes " + range(tuned) + " times as long as one classifier pass"
                + (textbook.isEmpty() ? "" : ", and a textbook BP run " + range(textbook) + " times")
                + ". The paper says 10 to 100.";
    }

    private static String range(List<Ratio> ratios) {
        List<Ratio> sorted =
                ratios.stream().sorted(Comparator.comparingDouble(Ratio::value)).toList();
        return Stream.of(sorted.getFirst(), sorted.getLast())
                .map(Ratio::toString)
                .distinct()
                .collect(Collectors.joining(" to "));
    }

    /** Pairs each classifier pass with BP on the same device, or with the CPU's BP if that device runs none. */
    private static List<Ratio> ratios(List<JsonNode> rows) {
        return measured(rows, Latency.PASS)
                .flatMap(pass -> {
                    boolean gpu = (isOn(pass, "cuda") || isOn(pass, "cublas"))
                            && measured(rows, Latency.BP_RUN).anyMatch(row -> isOn(row, "cuda"));
                    Stream<JsonNode> runs =
                            measured(rows, Latency.BP_RUN).filter(row -> isOn(row, gpu ? "cuda" : "cpu"));
                    return Stream.concat(runs, measured(rows, Latency.TEXTBOOK))
                            .filter(run -> Stream.of("code", "batch")
                                    .allMatch(key -> run.path(key).equals(pass.path(key))))
                            .map(run -> new Ratio(run, pass));
                })
                .toList();
    }

    private static boolean isOn(JsonNode row, String device) {
        return row.path("on").asText().equals(device);
    }

    private static Stream<JsonNode> measured(List<JsonNode> rows, String what) {
        return rows.stream().filter(row -> row.path("what").asText().equals(what) && !row.has("skipped"));
    }

    /** One code's ratios and times. */
    static List<String> table(List<JsonNode> rows) {
        List<String> lines = new ArrayList<>();
        ratios(rows).stream()
                .collect(Collectors.groupingBy(Ratio::pass, LinkedHashMap::new, Collectors.toList()))
                .forEach((pass, ratios) -> lines.add(Json.format(pass, "  in passes on %s, batch %.0f: ", "on batch")
                        + ratios.stream()
                                .map(one -> (one.isTextbook() ? "textbook " : Json.format(one.run(), "BP (%s) ", "on"))
                                        + one)
                                .collect(Collectors.joining(", "))));
        lines.add("  microseconds a call; p99 needs 100 calls");
        lines.add(Text.format(COLUMNS, "batch", "p50", " ", "p99", "kernel", "transfer", "host", "words/s", "calls"));
        String title = "";
        for (JsonNode row : rows) {
            String own = Json.format(row, "  %s, on %s", "what on");
            if (!own.equals(title)) {
                lines.add(own);
            }
            title = own;
            lines.add(row.has("skipped") ? Json.format(row, "%7.0f   skipped: %s", "batch skipped") : line(row));
        }
        return lines;
    }

    private static String line(JsonNode row) {
        UnaryOperator<String> time = key -> row.path(key).isNumber()
                ? Json.format(row, row.path(key).asDouble() < 1e4 ? "%,.1f" : "%,.0f", key)
                : "-";
        return Text.format(
                COLUMNS,
                row.path("batch").asText(),
                time.apply("p50_us"),
                BenchTables.mark(row),
                time.apply("p99_us"),
                time.apply("kernel_p50_us"),
                time.apply("transfer_p50_us"),
                time.apply("host_p50_us"),
                Json.format(row, "%,.0f", "words_per_second"),
                row.path("calls").asText());
    }
}
