package org.perm2vec;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.io.Settings;
import org.perm2vec.internal.job.LlrScale;
import org.perm2vec.internal.model.Inputs;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.model.Tensor;

/**
 * Helps you train a "compact" ranker with another library. A ranker is a network that scores each permutation of a
 * word. This class computes the network's inputs, and saves its weights in a file for {@link Decoder.Builder#weights}.
 *
 * <p>The network consists of dense layers with a leaky ReLU between them. Its one output is higher where the decoder is
 * likelier to succeed.
 */
public final class CompactModel {
    private static final int CHUNK_WORDS = 256;

    private CompactModel() {}

    /** The number of values that the network takes for one permuted word. */
    public static int inputCount(LinearCode code) {
        return Inputs.count(code.code().h());
    }

    /**
     * Computes the network's inputs, on the calling thread.
     *
     * @param llr [words, n]
     * @param permutations the numbers of the permutations to apply to each word, [words, each]
     * @param inputs receives [words, each, {@link #inputCount}]
     */
    public static void inputs(LinearCode code, FloatBuffer llr, IntBuffer permutations, FloatBuffer inputs) {
        Code inner = code.code();
        SoftWords words = new SoftWords(llr, inner, LlrScale.NONE);
        int each = Buffers.width(permutations, words.count(), "permutations");
        float[] row = new float[inputCount(code)];
        Buffers.requireRoom(inputs, words.count(), (long) each * row.length, "inputs");
        Inputs features = new Inputs(inner.h(), inner.permutations(), true);
        FloatBuffer out = inputs.duplicate();
        for (int first = 0; first < words.count(); first += CHUNK_WORDS) {
            int count = Math.min(CHUNK_WORDS, words.count() - first);
            float[] values = inner.extend(words.llr(first, count), 0, count);
            int[] numbers = Buffers.permutations(permutations, first, count, each, inner);
            for (int i = 0; i < numbers.length; i++) {
                features.fill(values, i / each * inner.motherLength(), numbers[i], row, 0);
                out.put(row);
            }
        }
    }

    /**
     * Writes the network as a safetensors file. An earlier file of that name is kept beside it.
     *
     * <p>The network will score every permutation. In the affine group, it will score the
     * {@link Labeller#usualSweep usual number} that {@link Labeller#sweep} lists.
     *
     * @param slope the leaky ReLU's slope for negative inputs
     * @param parameters for each layer in turn, its weights [outputs, inputs] and its biases [outputs]
     */
    public static void save(Path file, LinearCode code, float slope, float[]... parameters) throws IOException {
        require(
                parameters.length >= 2 && parameters.length % 2 == 0,
                "give the weights and the biases of each layer in turn");
        Code inner = code.code();
        int inputs = inputCount(code);
        Map<String, Tensor> tensors = new TreeMap<>();
        // The format has a screen, which a shortlist of all the candidates bypasses.
        tensors.put("screen.0.weight", new Tensor(new int[] {1, inputs}, new float[inputs]));
        tensors.put("screen.0.bias", new Tensor(new int[] {1}, new float[1]));
        List<String> widths = new ArrayList<>();
        for (int layer = 0; layer < parameters.length / 2; layer++) {
            float[] weights = parameters[2 * layer];
            float[] biases = parameters[2 * layer + 1];
            require(
                    weights.length == (long) biases.length * inputs,
                    "layer " + layer + " has " + weights.length + " weights, not " + biases.length + " outputs by "
                            + inputs + " inputs");
            tensors.put("layers." + layer + ".weight", new Tensor(new int[] {biases.length, inputs}, weights));
            tensors.put("layers." + layer + ".bias", new Tensor(new int[] {biases.length}, biases));
            inputs = biases.length;
            widths.add(Integer.toString(inputs));
        }
        int listed = inner.permutations().listLength(null);
        ObjectNode settings = Settings.of(inner)
                .put("shortlist", listed > 0 ? listed : inner.permutations().count())
                .put("slope", Float.toString(slope))
                .put("hidden", String.join(",", widths.subList(0, widths.size() - 1)))
                .put("samples", 0)
                .put("command", CompactModel.class.getName());
        Map<String, String> metadata =
                Settings.ofModel(ModelKind.COMPACT, inner, listed > 0 ? settings.put("sweep", listed) : settings);
        Model model = new Model("the network", metadata, tensors);
        // This refuses what could not be read back.
        var _ = model.ranker(inner);
        Models.write(file, model, Monitor.SILENT);
    }
}
