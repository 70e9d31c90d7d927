package org.perm2vec.internal.train;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.SafeTensors;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.Tensor;

/**
 * How far training has come. The file, in the safetensors layout, also holds every network and the optimiser's moments.
 *
 * @param step the steps done in the current stage
 * @param seconds the time spent in the current stage
 * @param samples the samples of all stages so far
 */
record Checkpoint(int stage, long step, double seconds, long samples) {
    static final Checkpoint START = new Checkpoint(0, 0, 0, 0);
    private static final String FORMAT = "perm2vec-checkpoint";
    private static final int VERSION = 1;

    void save(Path file, JsonNode settings, Course course) throws IOException {
        Map<String, Tensor> tensors = new TreeMap<>();
        course.learners().forEach((name, learner) -> tensors.put(name, Tensor.vector(learner.parameters())));
        tensors.put(
                "optimiser", Tensor.vector(course.stages().get(stage).learner().optimiserState()));
        ObjectNode position = Json.object()
                .put("stage", stage)
                .put("step", step)
                .put("seconds", seconds)
                .put("samples", samples);
        Map<String, String> metadata = Map.of(
                "format",
                FORMAT,
                "format_version",
                "" + VERSION,
                "settings",
                settings.toString(),
                "position",
                position.toString());
        SafeTensors.write(file, new Model(file.toString(), metadata, tensors));
    }

    /** Restores the course, with its current stage prepared. */
    static Checkpoint restore(Path file, JsonNode settings, Course course) throws IOException {
        Model stored = SafeTensors.read(file, FORMAT, VERSION);
        Json.requireSameSettings(file, parse(stored, "settings"), settings);
        JsonNode position = parse(stored, "position");
        Checkpoint at = new Checkpoint(
                position.path("stage").asInt(-1),
                position.path("step").asLong(),
                position.path("seconds").asDouble(),
                position.path("samples").asLong());
        BadInputException.require(at.stage >= 0 && at.stage < course.stages().size(), damaged(stored));
        course.learners()
                .forEach((name, learner) -> learner.setParameters(values(stored, name, learner.parameters().length)));
        Course.Stage stage = course.stages().get(at.stage);
        stage.prepare().run();
        stage.learner()
                .resumeOptimiser(values(stored, "optimiser", stage.learner().optimiserState().length), at.step);
        return at;
    }

    private static JsonNode parse(Model stored, String key) {
        return Json.parse(stored.text(key).getBytes(StandardCharsets.UTF_8), stored.source());
    }

    private static float[] values(Model stored, String name, int length) {
        Tensor tensor = stored.tensors().get(name);
        if (tensor == null || tensor.data().length != length) {
            throw new BadInputException(damaged(stored));
        }
        return tensor.data();
    }

    private static String damaged(Model stored) {
        return "the checkpoint " + stored.source() + " is damaged; delete it to start again";
    }
}
