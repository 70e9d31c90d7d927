package org.perm2vec.internal.plot;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.perm2vec.internal.base.Notes;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.simulate.CurveFiles;

/**
 * A {@link ResultsFigure} as JSON, for Python to draw with Matplotlib. So both read, join, name and style curves alike.
 */
public final class PythonPlot {
    private PythonPlot() {}

    /**
     * Describes the figure that a JSON request asks for. The request has three fields. Each of its {@code sources} is a
     * file's name or a result. Its {@code options} are those of {@link PlotOptions}. {@code before} counts the measured
     * series that the axes have already, and if there are any, no label is shortened.
     */
    public static String describe(String request) throws IOException {
        JsonNode root = Json.parse(request.getBytes(StandardCharsets.UTF_8), "the results");
        List<List<CurveFiles.StoredCurve>> sources = new ArrayList<>();
        for (JsonNode source : root.path("sources")) {
            sources.add(
                    source.isTextual()
                            ? CurveFiles.open(Path.of(source.asText()))
                            : CurveFiles.inMemory(Path.of("curve " + (sources.size() + 1)), source));
        }
        Notes notes = new Notes();
        ResultsFigure drawn = ResultsFigure.of(sources, choices(root.path("options")), notes);
        int before = root.path("before").asInt();
        Figure figure = before > 0 ? drawn.whole() : drawn.figure();
        Arrangement arranged = Arrangement.of(figure);
        ObjectNode answer = Json.object()
                .put("title", figure.title())
                .put("metric", figure.y().label())
                .put("inches_across", arranged.width() / 72)
                .put("inches_up", arranged.height() / 72)
                .put("corner", arranged.corner().name());
        answer.putArray("ylim").add(arranged.y().low()).add(arranged.y().high());
        answer.set("notes", Json.value(notes.lines()));
        ArrayNode series = answer.putArray("series");
        List<Style> styles = Style.of(figure.series(), before);
        for (int i = 0; i < styles.size(); i++) {
            ObjectNode one = Json.of(figure.series().get(i))
                    .put("whole_label", drawn.whole().series().get(i).label());
            one.set("pattern", Json.value(styles.get(i).dashes().lengths));
            series.add(one.<ObjectNode>setAll(Json.of(styles.get(i))));
        }
        return answer.toString();
    }

    private static Choices choices(JsonNode options) {
        Choices choices = Choices.NONE;
        for (Option<?> option : PlotOptions.ALL) {
            JsonNode value = options.path(option.key());
            if (!value.isMissingNode()) {
                Class<?> type = option.values().type();
                String wrong = option + " cannot be " + value;
                Object given = option.values().several()
                        ? value.valueStream()
                                .map(one -> Json.to(type, one, wrong))
                                .toList()
                        : Json.to(type, value, wrong);
                choices = choices.plus(new Choices(Map.of(option.name(), given)));
            }
        }
        return choices;
    }
}
