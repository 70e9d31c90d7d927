package org.perm2vec.internal.simulate;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.io.InputFiles;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.TextLines;

/**
 * Reads our three result formats, users' CSV files, AFF3CT's traces, and the Kaiserslautern tables of
 * maximum-likelihood FER.
 */
public final class CurveFiles {
    private static final long MAX_BYTES = 1 << 24;
    private static final Pattern TRACE_VERSION = Pattern.compile(Results.FORMAT.name() + " (\\d+)");

    private CurveFiles() {}

    private static List<String> lines(Path file) throws IOException {
        InputFiles.check(file);
        require(Files.size(file) <= MAX_BYTES, file + " is too large to be a result file");
        List<String> lines = new ArrayList<>();
        try (TextLines text = new TextLines(file.toString(), Files.newInputStream(file))) {
            for (String line; (line = text.next()) != null; ) {
                lines.add(line);
            }
        }
        return lines;
    }

    /**
     * A curve, and where it came from.
     *
     * @param trace whether the file is a table in the style of AFF3CT. The BER of such a trace is over the information
     *     bits, while our JSON and CSV count all n.
     */
    public record StoredCurve(Path file, Curve curve, boolean trace, Origin origin) {
        /** The same curve under a name that the user chose. */
        public StoredCurve labelled(String label) {
            String partial = curve.label().endsWith(Curve.PARTIAL) ? Curve.PARTIAL : "";
            Origin named = new Origin(true, origin.code(), origin.settings(), origin.options());
            return new StoredCurve(file, new Curve(label + partial, curve.samples(), curve.link()), trace, named);
        }
    }

    /** The first curve in a file. */
    public static Curve read(Path file) throws IOException {
        return open(file).getFirst().curve();
    }

    /** The curves in a file. Only a CSV file can hold more than one. */
    public static List<StoredCurve> open(Path file) throws IOException {
        List<StoredCurve> curves = parse(file, lines(file));
        require(
                !curves.isEmpty() && !curves.getFirst().curve().samples().isEmpty(),
                file
                        + " holds no error rates; give a result of 'simulate --out', an AFF3CT trace, or a CSV file with the columns "
                        + CurveRow.NEEDED);
        return curves;
    }

    private static List<StoredCurve> parse(Path file, List<String> lines) throws IOException {
        String text = String.join("\n", lines);
        if (text.strip().startsWith("{")) {
            JsonNode root = Results.FORMAT.check(
                    file.toString(), Json.parse(text.getBytes(StandardCharsets.UTF_8), file.toString()));
            rows(root.path("points"), file).forEach(CurveRow::requireEveryRate);
            return List.of(json(file, root));
        }
        int header = CsvCurves.header(lines);
        return header >= 0
                ? CsvCurves.read(file, lines, header)
                : List.of(table(file, lines.stream().map(String::strip).toList()));
    }

    /**
     * As {@link #open}, for what is in no file: the fields of a result, or an array of rows. {@code name} stands for
     * the file in messages.
     */
    public static List<StoredCurve> inMemory(Path name, JsonNode source) throws IOException {
        require(!(source.isArray() ? source : source.path("points")).isEmpty(), name + " has no points");
        return source.isArray() ? CsvCurves.curves(name, rows(source, name)) : List.of(json(name, source));
    }

    private static List<CurveRow> rows(JsonNode points, Path file) {
        return IntStream.range(0, points.size())
                .mapToObj(i -> new CurveRow(points.path(i), file + " point " + (i + 1)))
                .toList();
    }

    private static StoredCurve json(Path file, JsonNode root) {
        List<Curve.Sample> samples =
                rows(root.path("points"), file).stream().map(CurveRow::sample).toList();
        String label = root.path("label").asText() + (root.path("complete").asBoolean(true) ? "" : Curve.PARTIAL);
        return new StoredCurve(file, new Curve(label, samples, link(root.path("settings"))), false, Origin.of(root));
    }

    static Curve.Link link(JsonNode settings) {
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
                name -> legend.contains(name) ? CurveRow.number(cells.get(legend.indexOf(name)), where) : Double.NaN;
        Interval fer =
                Interval.ofCounts(column.applyAsDouble("FER"), column.applyAsDouble("FE"), column.applyAsDouble("FRA"));
        // A trace lacks the spread of the bit errors, so its BER gets the relative interval of its FER.
        return new Curve.Sample(column.applyAsDouble("Eb/N0"), fer.scaledTo(column.applyAsDouble("BER")), fer);
    }
}
