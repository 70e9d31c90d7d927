package org.perm2vec.internal.simulate;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.Stream;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.io.Format;
import org.perm2vec.internal.io.Json;

/**
 * A finished or partial simulation.
 *
 * @param complete whether all the points that were asked for are there, and complete
 * @param hardware where it ran
 * @param command the command that made it
 * @param labelGiven whether the user chose the label
 * @param jobs the runs that it holds
 */
public record Results(
        Experiment experiment,
        List<Point> points,
        boolean complete,
        String label,
        String hardware,
        String command,
        boolean labelGiven,
        List<Job> jobs) {
    public static final Format FORMAT = new Format("perm2vec-results", 2);

    public ObjectNode toJson() {
        ObjectNode root = FORMAT.object()
                .put("label", label)
                .put("code", experiment.code())
                .put("matrix", experiment.matrix())
                .put("backend", hardware)
                .put("command", command)
                .put("complete", complete)
                .put("label_given", labelGiven);
        if (jobs.stream().anyMatch(job -> job.count() > 1)) {
            root.set("jobs", Json.value(jobs));
        }
        root.set("settings", experiment.settings());
        root.putArray("points").addAll(points.stream().map(Point::toJson).toList());
        return root;
    }

    static Results fromJson(JsonNode root, String source) {
        require(
                FORMAT.check(source, root).path("format_version").asInt() > 1,
                source
                        + " is a version 1 result, which lacks the counts that it takes to add it to another; simulate it again, or draw it with 'plot'");
        String damaged = source + " is damaged: its counts or settings are not possible";
        if (!(root.path("settings") instanceof ObjectNode settings)) {
            throw new BadInputException(damaged);
        }
        Experiment experiment = new Experiment(
                root.path("code").asText(),
                root.path("matrix").asText(),
                settings,
                root.path("points").path(0).has("ml_lower_bound"));
        require(
                experiment.k() >= 1 && experiment.k() <= experiment.n() && experiment.n() <= ParityCheck.MAX_COLUMNS,
                damaged);
        List<Point> points = root.path("points")
                .valueStream()
                .map(point -> Point.fromJson(point, experiment, damaged))
                .toList();
        return new Results(
                experiment,
                points,
                root.path("complete").asBoolean(),
                root.path("label").asText(),
                root.path("backend").asText(),
                root.path("command").asText(),
                Origin.of(root).labelGiven(),
                Job.in(root, damaged));
    }

    public Curve curve() {
        Stream<Curve.Sample> samples =
                points.stream().map(point -> new Curve.Sample(point.ebn0Db(), point.ber(), point.fer()));
        return new Curve(complete ? label : label + Curve.PARTIAL, samples.toList());
    }
}
