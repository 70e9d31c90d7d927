package org.perm2vec.internal.simulate;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.io.Format;
import org.perm2vec.internal.io.InputFiles;
import org.perm2vec.internal.io.Json;

/**
 * A finished or partial simulation, and its three file formats.
 *
 * @param hardware where it ran
 * @param command the command that made it
 */
public record Results(Plan plan, List<Point> points, String label, String hardware, String command) {
    public static final Format FORMAT = new Format("perm2vec-results", 1);

    /** Refuses a file that {@link #write} could not write. */
    public static void check(Path file) {
        require(
                List.of("json", "csv", "txt").contains(InputFiles.extension(file)),
                "cannot tell the format of " + file + "; end it in .json, .csv or .txt");
        AtomicFile.checkWritable(file);
    }

    public void write(Path file) throws IOException {
        switch (InputFiles.extension(file)) {
            case "csv" -> AtomicFile.write(file, csv().getBytes(StandardCharsets.UTF_8));
            case "txt" -> AtomicFile.write(file, trace().getBytes(StandardCharsets.UTF_8));
            default -> Json.write(file, toJson());
        }
    }

    public ObjectNode toJson() {
        Code code = plan.spec().code();
        ObjectNode root = FORMAT.object()
                .put("label", label)
                .put("code", code.name())
                .put("matrix", code.matrix())
                .put("backend", hardware)
                .put("command", command);
        root.set("settings", plan.settings());
        root.putArray("points")
                .addAll(points.stream().map(point -> point.toJson(plan)).toList());
        return root;
    }

    private String csv() {
        StringBuilder text = new StringBuilder();
        for (Point point : points) {
            ObjectNode row = point.toJson(plan)
                    .put("format_version", FORMAT.version())
                    .put("label", label)
                    .put("command", command);
            if (text.isEmpty()) {
                text.append(row.propertyStream().map(Map.Entry::getKey).collect(Collectors.joining(",", "", "\n")));
            }
            text.append(row.valueStream()
                    .map(value -> value.isTextual() ? cell(value.asText()) : value.asText())
                    .collect(Collectors.joining(",", "", "\n")));
        }
        return text.toString();
    }

    /** Quoted, and with an apostrophe before anything that a spreadsheet would run as a formula. */
    private static String cell(String text) {
        String line = oneLine(text);
        return "\"" + (line.matches("\\s*[=+@-].*") ? "'" : "") + line.replace("\"", "\"\"") + "\"";
    }

    private static String oneLine(String text) {
        return text.replaceAll("[\\p{Cc}\\u2028\\u2029]", " ");
    }

    /**
     * AFF3CT's layout, whose BE and BER are over the information bits. Its plotter, PyBER, reads nothing unless a "# *" line
     * comes before the legend, and takes a legend that starts with exactly four spaces for a parameter.
     */
    private String trace() {
        Code code = plan.spec().code();
        StringBuilder text = new StringBuilder(
                "[metadata]\ncommand=" + oneLine(command) + "\ntitle=" + oneLine(label) + "\n\n[trace]\n");
        text.append(Text.format(
                """
                # * Simulation ------------------------------------
                #    ** Format                   = %s %d
                #    ** Sampling                 = %s
                #    ** Seed                     = %d
                # * Codec -----------------------------------------
                #    ** Info. bits (K)           = %d
                #    ** Frame size (N)           = %d
                #
                # ----------|----------||----------|----------|----------|----------|----------||----------|----------
                #     Es/N0 |    Eb/N0 ||      FRA |       BE |       FE |      BER |      FER ||  SIM_THR |    ET/RT
                #      (dB) |     (dB) ||          |          |          |          |          ||   (Mb/s) | (hhmmss)
                # ----------|----------||----------|----------|----------|----------|----------||----------|----------
                """, FORMAT.name(), FORMAT.version(), Names.of(plan.sampling()), plan.seed(), code.k(), code.length()));
        for (Point point : points) {
            long seconds = (long) point.seconds();
            text.append(Json.format(
                    point.toJson(plan),
                    "%11.2f |%9.2f ||%9.0f |%9.0f |%9.0f |%9.2e |%9.2e ||",
                    "esn0_db ebn0_db words info_bit_errors word_errors info_ber fer"));
            double speed = 1e-6 * point.counts().words() * code.k() / point.seconds();
            text.append(
                    Text.format("%9.3f | %02dh%02d'%02d\n", speed, seconds / 3600, seconds / 60 % 60, seconds % 60));
        }
        return text.append("# End of the simulation.\n").toString();
    }
}
