package org.perm2vec.internal.simulate;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.io.Json;

/**
 * Reads a table with a column "ebn0_db": a result of ours, or the user's own. Rows with different labels are different
 * curves.
 */
final class CsvCurves {
    private static final Pattern HEADER = Pattern.compile("(?i)#?(.*[,;\t])? *\"?ebn0_db\"? *([,;\t].*)?");

    private CsvCurves() {}

    /**
     * The number of the line that names the columns, or -1. A title may stand above it. NumPy writes it as a comment.
     */
    static int header(List<String> lines) {
        return IntStream.range(0, lines.size())
                .filter(i -> HEADER.matcher(lines.get(i)).matches())
                .boxed()
                .min(Comparator.comparing(i -> lines.get(i).startsWith("#")))
                .orElse(-1);
    }

    static List<CurveFiles.StoredCurve> read(Path file, List<String> lines, int header) throws IOException {
        char separator =
                lines.get(header).contains("\t") ? '\t' : lines.get(header).contains(";") ? ';' : ',';
        // A comment has a space after its sign, which a spreadsheet's #N/A lacks.
        String text = Stream.concat(
                        Stream.of(lines.get(header).replaceFirst("^# *", "")),
                        lines.stream().skip(header + 1L).map(line -> line.matches("#( .*)?") ? "" : line))
                .collect(Collectors.joining("\n"));
        List<CurveRow> rows = new ArrayList<>();
        try (MappingIterator<JsonNode> read = new CsvMapper()
                .enable(CsvParser.Feature.SKIP_EMPTY_LINES)
                .enable(CsvParser.Feature.ALLOW_TRAILING_COMMA)
                .enable(CsvParser.Feature.FAIL_ON_MISSING_COLUMNS)
                .readerFor(JsonNode.class)
                .with(CsvSchema.emptySchema().withHeader().withColumnSeparator(separator))
                .readValues(text)) {
            while (read.hasNextValue()) {
                String where =
                        file + " line " + (header + read.getCurrentLocation().getLineNr());
                ObjectNode row = Json.object();
                read.nextValue()
                        .forEachEntry((key, value) -> row.set(key.strip().toLowerCase(Locale.ROOT), value));
                if (row.valueStream().anyMatch(value -> !value.asText().isBlank())) {
                    rows.add(new CurveRow(row, where));
                }
            }
        } catch (JacksonException e) {
            throw new BadInputException(
                    file + " line " + (header + e.getLocation().getLineNr()) + ": " + e.getOriginalMessage(), e);
        }
        return curves(file, rows);
    }

    /** A curve without a label is called after its file. */
    static List<CurveFiles.StoredCurve> curves(Path file, List<CurveRow> rows) throws IOException {
        Map<String, List<CurveRow>> byLabel = new LinkedHashMap<>();
        rows.forEach(one -> byLabel.computeIfAbsent(one.row().path("label").asText(), _ -> new ArrayList<>())
                .add(one));
        List<CurveFiles.StoredCurve> curves = new ArrayList<>();
        for (List<CurveRow> own : byLabel.values()) {
            curves.add(curve(file, own));
        }
        return curves;
    }

    private static CurveFiles.StoredCurve curve(Path file, List<CurveRow> rows) throws IOException {
        JsonNode last = rows.getLast().row();
        boolean ours = last.has("format_version");
        List<Curve.Sample> samples = new ArrayList<>();
        for (CurveRow row : rows) {
            if (ours) {
                Results.FORMAT.checkVersion(
                        file.toString(), row.row().path("format_version").asText());
                row.requireEveryRate();
            }
            Curve.Sample sample = row.sample();
            require(
                    samples.stream().noneMatch(other -> other.ebn0Db() == sample.ebn0Db()),
                    row.where() + " repeats " + sample.ebn0Db()
                            + " dB; if the rows are of several curves, name those in a column called label");
            samples.add(sample);
        }
        String given = last.path("label").asText().replaceFirst("^'(?=\\s*[=+@-])", "");
        String label = (given.isEmpty() ? String.valueOf(file.getFileName()).replaceFirst("\\.\\w+$", "") : given)
                + (last.path("partial").asBoolean() ? Curve.PARTIAL : "");
        Origin origin = ours
                ? Origin.ofTable(file, label, last.path("command").asText())
                : Origin.ofForeign(file, !given.isEmpty());
        return new CurveFiles.StoredCurve(file, new Curve(label, samples, CurveFiles.link(last)), false, origin);
    }
}
