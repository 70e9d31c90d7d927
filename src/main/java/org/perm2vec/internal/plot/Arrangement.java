package org.perm2vec.internal.plot;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.perm2vec.internal.base.Text;

/**
 * Where the parts of a figure go, in any format. Lengths are in points, of which an inch has 72.
 *
 * @param legend the lines of each series' label
 */
record Arrangement(
        Figure figure, double width, double height, Scale x, Scale y, List<List<String>> legend, Figure.Corner corner) {
    static final double POINTS_PER_CM = 72 / 2.54;
    static final float TEXT_SIZE = 8;
    static final float LEGEND_SIZE = 7;
    /** The gap between the legend and the axes. */
    static final double INSET = 4;

    // Estimates that hold for the usual fonts.
    private static final double LETTER = 0.56 * LEGEND_SIZE;
    private static final double LINE = 1.45 * LEGEND_SIZE;
    private static final double SAMPLE = 32;
    private static final double LEFT = 44;
    private static final double BELOW = 34;
    private static final double TITLE = 14;

    private static final double ASPECT = 0.8;
    /** The y axis may grow by this many decades to make room for the legend. */
    private static final int MOST_GROWTH = 4;

    private static final int POINTS_IN_A_SEGMENT = 40;

    static Arrangement of(Figure figure) {
        double width = figure.page().width() * POINTS_PER_CM;
        double across = width - LEFT;
        List<List<String>> legend = figure.series().stream()
                .map(one -> Text.wrap(one.label(), (int) ((across - SAMPLE - 2 * INSET) / LETTER) + 1, "")
                        .toList())
                .toList();
        double boxWidth = INSET
                + SAMPLE
                + LETTER
                        * legend.stream()
                                .flatMap(List::stream)
                                .mapToInt(String::length)
                                .max()
                                .orElse(0);
        double boxHeight =
                2 * INSET + LINE * legend.stream().mapToInt(List::size).sum();
        double around = BELOW + (figure.title().isEmpty() ? 0 : TITLE);
        double height = Double.isNaN(figure.page().height())
                ? Math.max(ASPECT * width, around + 2.2 * boxHeight)
                : figure.page().height() * POINTS_PER_CM;
        double up = height - around;
        Scale x = Scale.of(
                figure.x(), values(figure, Figure.Mark::x), spacing(figure), (int) Math.clamp(across / 24, 3, 12));
        int labels = (int) Math.max(3, up / 14);
        Scale y = Scale.of(figure.y(), values(figure, Figure.Mark::y), 0, labels);
        List<Arrangement> candidates = new ArrayList<>();
        for (int growth = 0; growth <= (figure.y().isFixed() ? 0 : MOST_GROWTH); growth++) {
            for (Figure.Corner corner : Figure.Corner.values()) {
                if (figure.page().legend() == null || figure.page().legend() == corner) {
                    candidates.add(
                            new Arrangement(figure, width, height, x, y.extended(growth, labels), legend, corner));
                }
            }
        }
        // Among equals, the first wins.
        return candidates.stream()
                .min(Comparator.comparingLong(one -> one.hidden(boxWidth / across, boxHeight / up)))
                .orElseThrow();
    }

    private static double[] values(Figure figure, ToDoubleFunction<Figure.Mark> coordinate) {
        return figure.series().stream()
                .flatMap(one -> one.marks().stream())
                .mapToDouble(coordinate)
                .toArray();
    }

    private static double spacing(Figure figure) {
        double[] xs = figure.series().stream()
                .filter(one -> one.purpose() != Figure.Purpose.THEORY)
                .flatMap(one -> one.marks().stream())
                .mapToDouble(Figure.Mark::x)
                .distinct()
                .sorted()
                .toArray();
        return IntStream.range(1, xs.length)
                .mapToDouble(i -> xs[i] - xs[i - 1])
                .min()
                .orElse(1);
    }

    /** How much of the lines and the bars a legend would hide, if it took these shares of the axes. */
    private long hidden(double across, double up) {
        return figure.series().stream()
                .flatMap(one -> IntStream.range(0, one.marks().size()).boxed().flatMap(i -> {
                    Figure.Mark mark = one.marks().get(i);
                    Figure.Mark before = one.marks().get(Math.max(0, i - 1));
                    return Stream.concat(
                            segment(before.x(), before.y(), mark.x(), mark.y()),
                            segment(mark.x(), mark.low(), mark.x(), mark.high()));
                }))
                .filter(point -> isWithin(corner.isLeft() ? point[0] : 1 - point[0], across)
                        && isWithin(corner.isLower() ? point[1] : 1 - point[1], up))
                .count();
    }

    private static boolean isWithin(double fromEdge, double size) {
        return fromEdge >= 0 && fromEdge <= size;
    }

    private Stream<double[]> segment(double fromX, double fromY, double toX, double toY) {
        return IntStream.rangeClosed(0, POINTS_IN_A_SEGMENT)
                .mapToDouble(step -> (double) step / POINTS_IN_A_SEGMENT)
                .mapToObj(t -> new double[] {
                    (1 - t) * x.share(fromX) + t * x.share(toX), (1 - t) * y.share(fromY) + t * y.share(toY)
                });
    }
}
