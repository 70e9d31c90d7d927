package org.perm2vec.internal.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.simulate.Experiment;
import org.perm2vec.internal.simulate.Point;
import org.perm2vec.internal.simulate.Stop;

/** The table of a simulation. Pipes, files and wide terminals get every column, and narrow terminals the main ones. */
final class RateTable {
    private static final int WIDE = 160;
    private static final String HEAD =
            " Eb/N0  Es/N0       words  errors  BER       95% interval         FER       95% interval"
                    + "         info BER     runs   words/s";
    private static final String ROW = "%6.2f %6.2f %11.0f %7.0f  %.3e [%.2e, %.2e] %.3e [%.2e, %.2e] %.3e %7.2f";
    private static final String COLUMNS =
            "ebn0_db esn0_db words word_errors ber ber_low ber_high fer fer_low fer_high info_ber mean_runs";
    private static final String NARROW = "%6s %5s %7s %6s %-8s %-8s %-15s %8s %7s%s";

    private final Experiment experiment;
    private final int width;
    private final Set<Stop> marked = EnumSet.noneOf(Stop.class);

    RateTable(Experiment experiment, int width) {
        this.experiment = experiment;
        this.width = width;
    }

    /** The lines before the rows. */
    List<String> head(String decoder, String hardware) {
        String what = Text.format(
                "%s (n = %d, k = %d, %s matrix%s), %s, %s sampling, seed %s",
                experiment.code(),
                experiment.n(),
                experiment.k(),
                experiment.matrix(),
                experiment.settings().has("crc")
                        ? ", CRC " + experiment.settings().path("crc").asText()
                        : "",
                decoder,
                Names.of(experiment.sampling()),
                experiment.seeds());
        what += experiment.channelName().equals(EbN0Grid.DEFAULT) ? "" : ", " + experiment.channelName() + " channel";
        String part = experiment.settings().has("part")
                ? ", part " + experiment.settings().path("part").asText()
                : "";
        String titles = width >= WIDE
                ? HEAD + (experiment.boundsMl() ? "  ML FER >=" : "") + "   sigma"
                : Text.format(
                        NARROW,
                        "Eb/N0",
                        "sigma",
                        "words",
                        "errors",
                        "BER",
                        "FER",
                        "95% interval",
                        experiment.boundsMl() ? "ML FER>=" : "runs",
                        "words/s",
                        "");
        return Stream.concat(
                        Stream.of(what + part, "on " + hardware).flatMap(line -> Text.wrap(line, width, "  ")),
                        Stream.of(titles))
                .toList();
    }

    String row(Point point) {
        ObjectNode figures = point.summary();
        double speed = point.counts().words() / point.seconds();
        double sigma = figures.path("sigma").asDouble();
        String remark = remark(point.stop());
        if (width >= WIDE) {
            String bound = experiment.boundsMl() ? Text.format("  %.3e", point.mlBound()) : "";
            return Text.format(
                    "%s %9.0f%s %7.4f%s",
                    Json.format(figures, ROW, COLUMNS),
                    speed,
                    bound,
                    sigma,
                    remark.isEmpty() ? "" : "  (" + remark + ")");
        }
        if (!remark.isEmpty()) {
            marked.add(point.stop());
        }
        return Text.format(
                NARROW,
                Text.format("%.2f", point.ebn0Db()),
                Text.format(sigma < 9.99 ? "%.3f" : "%.1f", sigma),
                count((double) point.counts().words(), 7),
                count((double) point.counts().wordErrors(), 6),
                Text.format("%.2e", point.ber().value()),
                Text.format("%.2e", point.fer().value()),
                Text.format("%.1e %.1e", point.fer().low(), point.fer().high()),
                experiment.boundsMl()
                        ? Text.format("%.2e", point.mlBound())
                        : Text.format("%.2f", figures.path("mean_runs").asDouble()),
                count(speed, 6),
                remark.isEmpty() ? "" : remark.substring(0, 1));
    }

    /** What the letters after narrow rows mean. */
    Optional<String> legend() {
        return marked.stream()
                .map(RateTable::remark)
                .map(remark -> remark.charAt(0) + ": " + remark)
                .reduce((a, b) -> a + ", " + b);
    }

    private static String remark(Stop stop) {
        return switch (stop) {
            case NOTHING -> "partial";
            case WORDS -> "word limit";
            case TIME -> "time limit";
            case ERRORS, SEVERAL -> "";
        };
    }

    private static String count(double value, int digits) {
        if (value < Math.pow(10, digits) - 1 || !Double.isFinite(value)) {
            return Text.format("%.0f", value);
        }
        int thousands = Math.clamp((long) (Math.log10(value) / 3), 1, 6);
        return Text.format("%.1f%c", value / Math.pow(1000, thousands), "kMGTPE".charAt(thousands - 1));
    }
}
