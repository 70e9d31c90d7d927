package org.perm2vec.internal.plot;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.Text;

/** A figure as a tikzpicture, to be included in a document that loads pgfplots. */
final class Pgfplots {
    private static final Map<Style.Symbol, String> MARKS = Map.of(
            Style.Symbol.CIRCLE, "*",
            Style.Symbol.SQUARE, "square*",
            Style.Symbol.TRIANGLE, "triangle*",
            Style.Symbol.DIAMOND, "diamond*",
            Style.Symbol.DOWN_TRIANGLE, "triangle*",
            Style.Symbol.PENTAGON, "pentagon*",
            Style.Symbol.NONE, "none");

    private Pgfplots() {}

    static String of(Arrangement arranged) {
        Figure figure = arranged.figure();
        List<Style> styles = Style.of(figure.series(), 0);
        StringBuilder tex = new StringBuilder(
                "% Needs \\usepackage{pgfplots} and \\pgfplotsset{compat=1.16} or later.\n\\begin{tikzpicture}\n");
        for (int i = 0; i < styles.size(); i++) {
            tex.append(Text.format(
                    "\\definecolor{curve%d}{HTML}{%06X}\n", i, styles.get(i).colour()));
        }
        Figure.Corner corner = arranged.corner();
        tex.append(Text.format(
                """
                \\begin{axis}[width=%.1fcm, height=%.1fcm, font=\\footnotesize, ylabel shift=-3pt,
                  title={%s}, title style={text width=%.1fcm, align=center, yshift=-1ex},
                  %s,
                  %s,
                  grid=both, major grid style={black!20}, minor grid style={black!7},
                  legend pos=%s %s, legend cell align=left, legend style={font=\\scriptsize, draw=gray, row sep=-1.5pt, cells={align=left}}]
                """,
                arranged.width() / Arrangement.POINTS_PER_CM,
                arranged.height() / Arrangement.POINTS_PER_CM,
                text(figure.title()),
                arranged.width() / Arrangement.POINTS_PER_CM - 2,
                axis("x", figure.x(), arranged.x()),
                axis("y", figure.y(), arranged.y()),
                corner.isLower() ? "south" : "north",
                corner.isLeft() ? "west" : "east"));
        for (int i = 0; i < styles.size(); i++) {
            tex.append(Text.format(
                    "\\addplot[curve%d, %s, error bars/.cd, y dir=both, y explicit, error mark=none, error bar style=solid] coordinates {\n",
                    i, style(styles.get(i))));
            figure.series()
                    .get(i)
                    .marks()
                    .forEach(mark -> tex.append(Text.format("  (%.6g,%.4e)", mark.x(), mark.y()))
                            .append(
                                    mark.high() > mark.low()
                                            ? Text.format(
                                                    " += (0,%.4e) -= (0,%.4e)\n",
                                                    mark.high() - mark.y(), mark.y() - mark.low())
                                            : "\n"));
            String label = arranged.legend().get(i).stream().map(Pgfplots::text).collect(Collectors.joining("\\\\{}"));
            tex.append("};\n\\addlegendentry{")
                    .append(label.contains("\\\\{}") ? "{}" + label : "{" + label + "}")
                    .append("}\n");
        }
        return tex.append("\\end{axis}\n\\end{tikzpicture}\n").toString();
    }

    private static String style(Style style) {
        float[] lengths = style.dashes().lengths;
        String line = lengths.length == 0
                ? (style.dashes() == Style.Dashes.NONE ? "only marks" : "solid")
                : IntStream.range(0, lengths.length)
                        .mapToObj(i -> (i % 2 == 0 ? "on " : "off ") + lengths[i] + "pt")
                        .collect(Collectors.joining(" ", "dash pattern=", ""));
        return "thick, " + line + ", mark=" + MARKS.get(style.marker()) + ", mark size=1.6pt, mark options={solid, thin"
                + (style.hollow() ? ", fill=white" : "")
                + (style.marker() == Style.Symbol.DOWN_TRIANGLE ? ", rotate=180}" : "}");
    }

    /** {@code name} is x or y. */
    private static String axis(String name, Figure.Axis axis, Scale scale) {
        String ticks;
        if (scale.isNarrow()) {
            ticks = scale.decades()
                    .mapToObj(exponent -> "1e" + exponent + ",2e" + exponent + ",5e" + exponent)
                    .collect(Collectors.joining(",", "@mode=log, log ticks with fixed point, @tick={", "}"));
        } else if (scale.logarithmic()) {
            ticks = scale.decades()
                    .filter(exponent -> exponent % scale.step() == 0)
                    .mapToObj(Integer::toString)
                    .collect(Collectors.joining(",", "@mode=log, @minorticks=true, @tickten={", "}"));
        } else {
            ticks = Text.format("@tick distance=%.6g", scale.step());
        }
        String label = axis.label().equals(ErrorRatePlot.EBN0.label()) ? "$E_b/N_0$ (dB)" : text(axis.label());
        return name + "label={" + label + "}, "
                + Text.format("@min=%.6g, @max=%.6g, %s", scale.low(), scale.high(), ticks)
                        .replace("@", name);
    }

    /** Escapes a label, so that TeX prints every character as it is. */
    static String text(String label) {
        return Pattern.compile("[\\\\{}$&#%_^~<>|\"`-]")
                .matcher(Figure.printable(label))
                .replaceAll(found -> Matcher.quoteReplacement(
                        switch (found.group()) {
                            case "\\" -> "\\textbackslash{}";
                            case "^" -> "\\textasciicircum{}";
                            case "~" -> "\\textasciitilde{}";
                            case "<" -> "\\textless{}";
                            case ">" -> "\\textgreater{}";
                            case "|" -> "\\textbar{}";
                            case "\"" -> "\\texttt{\\char34}";
                            case "`", "-" -> "{" + found.group() + "}";
                            default -> "\\" + found.group();
                        }));
    }
}
