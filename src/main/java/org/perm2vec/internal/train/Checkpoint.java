package org.perm2vec.internal.train;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.io.Format;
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
    private static final Format FORMAT = new Format("perm2vec-checkpoint", 1);

    void save(Path file, JsonNode settings, Pipeline pipeline) throws IOException {
        Map<String, Tensor> tensors = new TreeMap<>();
        pipeline.learners.forEach((name, learner) -> tensors.put(name, Tensor.vector(learner.parameters())));
        tensors.put(
                "optimiser", Tensor.vector(pipeline.stages.get(stage).learner().optimiserState()));
        Map<String, String> metadata = Map.of(
                "settings", settings.toString(), "position", Json.of(this).toString());
        AtomicFile.write(
                file, SafeTensors.encode(new Model(file.toString(), new TreeMap<>(metadata), tensors), FORMAT));
    }

    /** Restores the pipeline, with its current stage prepared. */
    static Checkpoint restore(Path file, JsonNode settings, Pipeline pipeline, Monitor monitor) throws IOException {
        Model stored = SafeTensors.read(file, FORMAT);
        JsonNode before = parse(stored, "settings");
        Json.requireSameSettings(file, fixed(before), fixed(settings));
        String change = Json.difference(before, settings);
        if (change != null) {
            monitor.note(file + " had another budget or amount of data (" + change
                    + "); the new one holds for the stages that are not over");
        }
        Checkpoint at = Json.to(Checkpoint.class, parse(stored, "position"), damaged(stored));
        require(at.stage >= 0 && at.stage < pipeline.stages.size(), damaged(stored));
        pipeline.learners.forEach(
                (name, learner) -> learner.setParameters(values(stored, name, learner.parameters().length)));
        Pipeline.Stage stage = pipeline.stages.get(at.stage);
        stage.prepare().run();
        stage.learner()
                .resumeOptimiser(values(stored, "optimiser", stage.learner().optimiserState().length), at.step);
        return at;
    }

    /** The settings that must not change: all but the budgets and the size of a dataset. A budget may not change to or from 0, since 0 drops a stage. */
    private static JsonNode fixed(JsonNode settings) {
        ObjectNode fixed = Json.without(settings, List.of("minutes"));
        Stream.of("samples", "listwise")
                .filter(key -> settings.path(key).asLong() > 0)
                .forEach(key -> fixed.put(key, "above 0"));
        return fixed.put("words", settings.path("words").asText().replaceFirst("^dataset of \\d+ words", "dataset"));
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
