package org.perm2vec.internal.plot;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.io.InputFiles;

/**
 * Series of points with error bars, on linear or logarithmic axes. It holds only what can be drawn: a logarithmic axis
 * has no place for a rate of zero.
 */
public record Figure(String title, Axis x, Axis y, List<Series> series, Page page) {
    /** The title of an axis, its scale, and its limits; those are NaN unless the user chose them. */
    public record Axis(String label, boolean logarithmic, double low, double high) {
        public Axis(String label, boolean logarithmic) {
            this(label, logarithmic, Double.NaN, Double.NaN);
        }

        boolean isFixed() {
            return !Double.isNaN(low);
        }
    }

    /** One point; {@code low} and {@code high} are NaN if it has no interval. */
    public record Mark(double x, double y, double low, double high) {
        public Mark(double x, double y) {
            this(x, y, Double.NaN, Double.NaN);
        }
    }

    /** What a series shows. A bound belongs to the last measured series before it. */
    public enum Purpose {
        MEASURED,
        LOWER_BOUND,
        UPPER_LIMIT,
        THEORY
    }

    /** Points in order of x. */
    public record Series(String label, List<Mark> marks, Purpose purpose) {
        public Series(String label, List<Mark> marks) {
            this(label, marks, Purpose.MEASURED);
        }
    }

    /** A place for the legend. */
    public enum Corner {
        LOWER_LEFT,
        UPPER_RIGHT,
        LOWER_RIGHT,
        UPPER_LEFT;

        boolean isLeft() {
            return this == LOWER_LEFT || this == UPPER_LEFT;
        }

        boolean isLower() {
            return this == LOWER_LEFT || this == LOWER_RIGHT;
        }
    }

    /**
     * The size in centimetres. Letters have one size, whatever this is.
     *
     * @param height NaN for one that suits the width and the legend
     * @param legend null for the corner that is free
     */
    public record Page(
            double width, double height, @Nullable Corner legend) {
        /** One of a paper's two columns. */
        public static final Page COLUMN = new Page(8.8, Double.NaN, null);

        /** Both of them. */
        public static final Page WIDE = new Page(18, 11, null);
    }

    public Figure {
        series = series.stream()
                .map(one -> new Series(printable(one.label()), drawn(one.marks(), y), one.purpose()))
                .filter(one -> !one.marks().isEmpty())
                .toList();
        title = printable(title);
    }

    public Figure(String title, Axis x, Axis y, List<Series> series) {
        this(title, x, y, series, Page.WIDE);
    }

    /** A mark without an interval gets an empty one. */
    private static List<Mark> drawn(List<Mark> marks, Axis y) {
        return marks.stream()
                .filter(mark -> mark.y() > 0 || !y.logarithmic())
                .sorted(Comparator.comparingDouble(Mark::x))
                .map(mark -> new Mark(
                        mark.x(),
                        mark.y(),
                        mark.low() > 0 ? mark.low() : mark.y(),
                        mark.high() > 0 ? mark.high() : mark.y()))
                .toList();
    }

    /** Refuses a file that {@link #write} could not write. */
    public static void check(Path file) {
        require(
                List.of("svg", "png", "tex").contains(InputFiles.extension(file)),
                "cannot tell the format of " + file + "; end it in .svg, .png or .tex");
        AtomicFile.checkWritable(file);
        if (!InputFiles.extension(file).equals("tex")) {
            Chart.requireFont();
        }
    }

    public void write(Path file) throws IOException {
        check(file);
        Arrangement arranged = Arrangement.of(this);
        AtomicFile.write(
                file,
                switch (InputFiles.extension(file)) {
                    case "tex" -> Pgfplots.of(arranged).getBytes(StandardCharsets.UTF_8);
                    case "svg" -> new Chart(arranged).svg().getBytes(StandardCharsets.UTF_8);
                    default -> new Chart(arranged).png();
                });
    }

    /** XML has no way to write control characters. */
    static String printable(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cs}\\ufffe\\uffff]", " ");
    }
}
