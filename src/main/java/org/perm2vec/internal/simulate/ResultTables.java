package org.perm2vec.internal.simulate;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.io.Json;

/** A result as text for other programs. */
final class ResultTables {
    /** The last line of a partial trace. */
    static final String INTERRUPTED = "# The simulation is partial.";

    /** These follow the columns of version 1, which keep their places. */
    private static final List<String> ADDED_AFTER_VERSION_1 = List.of("sigma", "stopped_by");

    /** These follow the columns of version 2. */
    private static final List<String> ADDED_AFTER_VERSION_2 = List.of("searches_out_of_budget");

    private ResultTables() {}

    static String csv(Results results) {
        StringBuilder text = new StringBuilder();
        for (Point point : results.points()) {
            ObjectNode row = point.summary()
                    .put("format_version", Results.FORMAT.version())
                    .put("label", results.label())
                    .put("command", results.command());
            ADDED_AFTER_VERSION_1.forEach(key -> row.set(key, row.remove(key)));
            Experiment experiment = results.experiment();
            row.put("partial", !results.complete())
                    .put("n", experiment.n())
                    .put("k", experiment.k())
                    .put("channel", experiment.channelName());
            ADDED_AFTER_VERSION_2.stream().filter(row::has).forEach(key -> row.set(key, row.remove(key)));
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
     * AFF3CT's layout, whose BE and BER are over the information bits. Its plotter, PyBER, reads nothing unless a "# *"
     * line comes before the legend, and takes a legend that starts with exactly four spaces for a parameter.
     */
    static String trace(Results results) {
        Experiment experiment = results.experiment();
        StringBuilder text = new StringBuilder("[metadata]\ncommand=" + oneLine(results.command()) + "\ntitle="
                + oneLine(results.label()) + "\n\n[trace]\n");
        text.append(Text.format(
                """
                # * Simulation ------------------------------------
                #    ** Format                   = %s %d
                #    ** Sampling                 = %s
                #    ** Seed                     = %s
                #    ** Channel                  = %s
                # * Codec -----------------------------------------
                #    ** Info. bits (K)           = %d
                #    ** Frame size (N)           = %d
                #
                # ----------|----------||----------|----------|----------|----------|----------||----------|----------
                #     Es/N0 |    Eb/N0 ||      FRA |       BE |       FE |      BER |      FER ||  SIM_THR |    ET/RT
                #      (dB) |     (dB) ||          |          |          |          |          ||   (Mb/s) | (hhmmss)
                # ----------|----------||----------|----------|----------|----------|----------||----------|----------
                """,
                Results.FORMAT.name(),
                Results.FORMAT.version(),
                Names.of(experiment.sampling()),
                experiment.seeds(),
                experiment.channelName(),
                experiment.k(),
                experiment.n()));
        for (Point point : results.points()) {
            long seconds = (long) point.seconds();
            text.append(Json.format(
                    point.summary(),
                    "%11.2f |%9.2f ||%9.0f |%9.0f |%9.0f |%9.2e |%9.2e ||",
                    "esn0_db ebn0_db words info_bit_errors word_errors info_ber fer"));
            double speed = 1e-6 * point.counts().words() * experiment.k() / point.seconds();
            text.append(
                    Text.format("%9.3f | %02dh%02d'%02d\n", speed, seconds / 3600, seconds / 60 % 60, seconds % 60));
        }
        return text.append(results.complete() ? "# End of the simulation." : INTERRUPTED)
                .append('\n')
                .toString();
    }
}
