package org.perm2vec.internal.simulate;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.io.Fields;
import org.perm2vec.internal.io.InputFiles;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.TextLines;

/** Reads our three result formats, AFF3CT's traces, and the Kaiserslautern tables of maximum-likelihood FER. */
public final class CurveFiles {
    private static final long MAX_BYTES = 1 << 24;
    private static final Interval UNKNOWN = new Interval(Double.NaN, Double.NaN, Double.NaN);
    private static final Pattern TRACE_VERSION = Pattern.compile(Results.FORMAT.name() + " (\\d+)");

    private CurveFiles() {}

    private static List<String> lines(Path file) throws IOException {
        InputFiles.check(file);
        require(Files.size(file) <= MAX_BYTES, file + " is too large to be a result file");
        List<String> lines = new ArrayList<>();
        try (TextLines text = new TextLines(file.toString(), Files.newInputStream(file))) {
            for (String line; (line = text.next()) != null; ) {
                lines.add(line.strip());
            }
        }
        return lines;
    }

    /** A trace's BER is over the information bits. Our JSON and CSV count all n. */
    public record StoredCurve(Path file, Curve curve, boolean trace, Origin origin) {}

    public static Curve read(Path file) throws IOException {
        return open(file).curve();
    }

    public static StoredCurve open(Path file) throws IOException {
        List<String> lines = lines(file);
        String first =
                lines.stream().filter(line -> !line.isEmpty()).findFirst().orElse("");
        StoredCurve contents = first.startsWith("{")
                ? json(file, Json.parse(String.join("\n", lines).getBytes(StandardCharsets.UTF_8), file.toString()))
                : first.contains("ebn0_db") ? csv(file, lines) : table(file, lines);
        require(
                !contents.curve().samples().isEmpty(),
                file + " holds no error rates; give a result of 'simulate --out' or an AFF3CT trace");
        return contents;
    }

    private static StoredCurve json(Path file, JsonNode root) {
        List<Curve.Sample> samples = Results.FORMAT
                .check(file.toString(), root)
                .path("points")
                .valueStream()
                .map(point -> sample(point, file.toString()))
                .toList();
        String label = root.path("label").asText() + (root.path("complete").asBoolean(true) ? "" : Curve.PARTIAL);
        return new StoredCurve(file, new Curve(label, samples, link(root.path("settings"))), false, Origin.of(root));
    }

    private static Curve.Link link(JsonNode settings) {
        return new Curve.Link(
                settings.path("n").asInt(),
                settings.path("k").asInt(),
                settings.path("channel").asText(EbN0Grid.DEFAULT));
    }

    /** Group 1 of the first line that has the pattern, or "". */
    private static String find(List<String> lines, String pattern) {
        Pattern compiled = Pattern.compile(pattern);
        return lines.stream()
                .map(compiled::matcher)
                .filter(Matcher::find)
                .map(found -> found.group(1))
                .findFirst()
                .orElse("");
    }

    private static StoredCurve csv(Path file, List<String> lines) throws IOException {
        List<Curve.Sample> samples = new ArrayList<>();
        JsonNode row = Json.object();
        try (MappingIterator<JsonNode> rows = new CsvMapper()
                .enable(CsvParser.Feature.SKIP_EMPTY_LINES)
                .enable(CsvParser.Feature.FAIL_ON_MISSING_COLUMNS)
                .readerFor(JsonNode.class)
                .with(CsvSchema.emptySchema().withHeader())
                .readValues(String.join("\n", lines))) {
            while (rows.hasNextValue()) {
                String where = file + " line " + rows.getCurrentLocation().getLineNr();
                row = rows.nextValue();
                Results.FORMAT.checkVersion(
                        file.toString(), row.path("format_version").asText());
                samples.add(sample(row, where));
            }
        } catch (JacksonException e) {
            throw new BadInputException(
                    file + " line " + e.getLocation().getLineNr() + ": " + e.getOriginalMessage(), e);
        }
        String label = row.path("label").asText().replaceFirst("^'(?=\\s*[=+@-])", "")
                + (row.path("partial").asBoolean() ? Curve.PARTIAL : "");
        return new StoredCurve(
                file,
                new Curve(label, samples, link(row)),
                false,
                Origin.ofTable(file, label, row.path("command").asText()));
    }

    private static Curve.Sample sample(JsonNode point, String where) {
        ToDoubleFunction<String> field = key -> number(point.path(key).asText(), where);
        Function<String, Interval> rate = name -> new Interval(
                field.applyAsDouble(name), field.applyAsDouble(name + "_low"), field.applyAsDouble(name + "_high"));
        return new Curve.Sample(field.applyAsDouble("ebn0_db"), rate.apply("ber"), rate.apply("fer"));
    }

    private static StoredCurve table(Path file, List<String> lines) throws IOException {
        boolean ours = false;
        String label = String.valueOf(file.getFileName());
        List<String> legend = List.of();
        List<Curve.Sample> samples = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i);
            String where = file + " line " + (i + 1);
            Matcher version = TRACE_VERSION.matcher(line);
            if (line.startsWith("title=")) {
                label = line.substring("title=".length());
            } else if (line.equals(ResultTables.INTERRUPTED)) {
                label += Curve.PARTIAL;
            } else if (line.contains("ML Simulation Results")) {
                label = line.replace(" Code: ML Simulation Results", " ML");
            } else if (line.startsWith("#") && version.find()) {
                Results.FORMAT.checkVersion(file.toString(), version.group(1));
                ours = true;
            } else if (line.contains("Eb/N0") && line.contains("FER") && line.contains("|")) {
                legend = cells(line.replace("#", ""));
            } else if (legend.isEmpty() && line.startsWith("#") && cells(line).containsAll(List.of("FRA", "FER"))) {
                String axis = cells(line.replace("#", "")).getFirst();
                throw new BadInputException(where + ": the error rates are against " + axis
                        + (axis.equals("EP") ? ", the channel's error probability" : "")
                        + ", and plot has an axis of Eb/N0 only");
            } else if (line.startsWith("Eb/N0 (dB)")) {
                legend = List.of("Eb/N0", "FER", "FE", "FRA");
            } else if (!legend.isEmpty() && line.matches("-?\\d.*[|,].*")) {
                samples.add(row(legend, cells(line), where));
            }
        }
        String n = find(lines, "(?:Frame size \\(N\\) *= |\\((?=\\d+,\\d+\\) Code: ML))(\\d+)");
        String k = find(lines, "(?:Info. bits \\(K\\) *= |,(?=\\d+\\) Code: ML))(\\d+)");
        String channel = find(lines, "(?:\\*\\* Channel *= |^Channel: (?=AWGN))(AWGN|\\w+)");
        Origin origin = ours
                ? Origin.ofTable(file, label, find(lines, "^command=(.*)"))
                : Origin.ofForeign(file, !label.equals(String.valueOf(file.getFileName())));
        Curve.Link link = link(Json.object().put("n", n).put("k", k).put("channel", channel.toLowerCase(Locale.ROOT)));
        return new StoredCurve(file, new Curve(label, samples, link), true, origin);
    }

    private static List<String> cells(String line) {
        return Pattern.compile("[|,]+").splitAsStream(line).map(String::strip).toList();
    }

    private static Curve.Sample row(List<String> legend, List<String> cells, String where) {
        require(cells.size() >= legend.size(), where + " has fewer columns than the legend; the file is truncated");
        ToDoubleFunction<String> column =
                name -> legend.contains(name) ? number(cells.get(legend.indexOf(name)), where) : Double.NaN;
        double fer = column.applyAsDouble("FER");
        double ber = column.applyAsDouble("BER");
        double errors = column.applyAsDouble("FE");
        double words = column.applyAsDouble("FRA");
        // Counts that do not give the rate come from weighted sampling, and say nothing about its interval.
        boolean counted =
                errors >= 1 && errors <= words && words < 1e15 && Math.abs(errors / words - fer) <= 0.02 * fer;
        Interval frames = counted ? Interval.binomial((long) errors, (long) words) : UNKNOWN;
        // A trace lacks the spread of the bit errors, so its BER gets the relative interval of its FER.
        return new Curve.Sample(
                column.applyAsDouble("Eb/N0"),
                new Interval(ber, ber / fer * frames.low(), ber / fer * frames.high()),
                new Interval(fer, frames.low(), frames.high()));
    }

    private static double number(String text, String where) {
        Double value = Fields.number(text);
        if (value == null || !Double.isFinite(value)) {
            throw new BadInputException(where + ": expected a number, not " + Fields.quote(text));
        }
        return value;
    }
}
