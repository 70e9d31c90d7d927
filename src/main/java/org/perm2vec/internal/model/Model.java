package org.perm2vec.internal.model;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.option.Options;

/**
 * A model as it is stored: named tensors, and text metadata. {@code docs/formats.md} lists the names.
 *
 * @param source where it came from, for messages
 */
public record Model(String source, Map<String, String> metadata, Map<String, Tensor> tensors) {

    public String text(String key) {
        String value = metadata.get(key);
        if (value == null) {
            throw damaged("its metadata lacks '" + key + "'");
        }
        return value;
    }

    public ModelKind kind() {
        return Names.parse(ModelKind.class, text("model"), "kind of model in " + source);
    }

    /** The samples that it was trained on. */
    public long samples() {
        return (long) number("samples");
    }

    /** Whether it was trained for this code's matrix and kind of group. */
    public boolean fits(Code code) {
        return suits(code.permutations())
                && text("h_fingerprint").equals(code.h().fingerprint());
    }

    /** Whether it was trained for this kind of group. The weights of BP serve any. */
    public boolean suits(Group group) {
        return kind() == ModelKind.WBP || group().equals(group.name());
    }

    private Optional<String> group() {
        return Optional.ofNullable(metadata.get("group"));
    }

    public BpWeights bpWeights(Code code) {
        requireFit(code);
        int n = code.motherLength();
        int edges = code.h().ones();
        return new BpWeights(
                data("channel", n), data("edge", edges), data("output_channel", n), data("output_edge", edges));
    }

    public RankingModel ranker(Code code) {
        requireFit(code);
        float slope = (float) number("slope");
        if (kind() == ModelKind.GPS) {
            return new RankingModel(classifier(code, slope), null, 0, 0);
        }
        int inputs = Inputs.count(code.h());
        int shortlist = (int) number("shortlist");
        if (shortlist < 1) {
            throw damaged("its shortlist is empty");
        }
        int listed = group().isPresent() ? (int) number("sweep") : 0;
        if (group().isPresent() && listed < 1) {
            throw damaged("its sweep is empty");
        }
        return new RankingModel(
                new RankNetwork(code.h(), null, layers("layers", inputs), slope),
                new RankNetwork(code.h(), null, layers("screen", inputs), slope),
                shortlist,
                listed);
    }

    /**
     * The paper's classifier. The first layer's weights on the embedding q are folded into one offset for each
     * permutation.
     */
    private RankNetwork classifier(Code code, float slope) {
        if (!text("permutations_fingerprint").equals(code.permutations().fingerprint())) {
            throw new BadInputException(source + " embeds another list of permutations than this code's; give the "
                    + Options.AUTOMORPHISMS + " it was trained with, or train a new model");
        }
        List<Part> parts = Pattern.compile(",")
                .splitAsStream(text("parts"))
                .map(name -> Names.parse(Part.class, name, "part in " + source))
                .toList();
        int count = code.permutations().count();
        int width = rows("soft.weight");
        float[] embeddings = data("permutation_embeddings", count, width);
        List<Dense> layers = new ArrayList<>(layers("layers", parts.size() * width));
        Dense first = layers.getFirst();
        List<Part> kept = parts.stream().filter(part -> part != Part.Q).toList();
        FloatBuffer weights = FloatBuffer.allocate(first.outputs() * kept.size() * width);
        float[] offsets = new float[count * first.outputs()];
        for (int o = 0; o < first.outputs(); o++) {
            for (int j = 0; j < parts.size(); j++) {
                int from = o * first.inputs() + j * width;
                if (parts.get(j) != Part.Q) {
                    weights.put(first.weights(), from, width);
                    continue;
                }
                for (int p = 0; p < count; p++) {
                    float sum = 0;
                    for (int i = 0; i < width; i++) {
                        sum += first.weights()[from + i] * embeddings[p * width + i];
                    }
                    offsets[p * first.outputs() + o] += sum;
                }
            }
        }
        layers.set(0, new Dense(kept.size() * width, first.outputs(), weights.array(), first.bias()));
        int m = code.h().rows();
        Dense soft = new Dense(
                code.motherLength(), width, data("soft.weight", width, code.motherLength()), new float[width]);
        Dense syndrome = new Dense(m, width, data("syndrome.weight", width, m), new float[width]);
        return new RankNetwork(
                code.h(), new Mixing(soft, syndrome, embeddings, kept, offsets), List.copyOf(layers), slope);
    }

    private List<Dense> layers(String prefix, int inputs) {
        List<Dense> layers = new ArrayList<>();
        int width = inputs;
        do {
            String name = prefix + "." + layers.size();
            int outputs = rows(name + ".weight");
            layers.add(
                    new Dense(width, outputs, data(name + ".weight", outputs, width), data(name + ".bias", outputs)));
            width = outputs;
        } while (tensors.containsKey(prefix + "." + layers.size() + ".weight"));
        if (width != 1) {
            throw damaged("its last layer has " + width + " outputs, not 1");
        }
        return List.copyOf(layers);
    }

    private void requireFit(Code code) {
        if (!suits(code.permutations())) {
            String wanted = code.permutations().name().orElse("");
            throw new BadInputException(source
                    + group().map(own -> " was trained for the " + own + " group of " + text("code") + "; add "
                                    + Options.GROUP.with(own) + ", or train a model without it")
                            .orElse(" was not trained for the " + wanted + " group; use " + Options.GROUP.with("cyclic")
                                    + ", or train a model for it"));
        }
        if (!fits(code)) {
            throw new BadInputException(source + " was trained for another parity-check matrix: " + text("code") + " ("
                    + text("matrix") + "), not " + code.name() + " (" + code.matrix()
                    + "); choose that " + Options.CODE + " and " + Options.MATRIX + ", or train a model for this one");
        }
    }

    private double number(String key) {
        String value = text(key);
        if (!value.matches("-?\\d{1,15}(\\.\\d+)?(E-\\d+)?")) {
            throw damaged("'" + key + "' is not a number");
        }
        return Double.parseDouble(value);
    }

    public Tensor tensor(String name) {
        Tensor tensor = tensors.get(name);
        if (tensor == null || tensor.shape().length == 0 || tensor.data().length == 0) {
            throw damaged("it lacks the tensor '" + name + "'");
        }
        return tensor;
    }

    private int rows(String name) {
        return tensor(name).shape()[0];
    }

    private float[] data(String name, int... shape) {
        Tensor tensor = tensor(name);
        if (!Arrays.equals(tensor.shape(), shape)) {
            throw damaged("'" + name + "' has the shape " + Arrays.toString(tensor.shape()) + ", not "
                    + Arrays.toString(shape));
        }
        for (float value : tensor.data()) {
            if (!(Math.abs(value) <= 1e6f)) {
                throw damaged("'" + name + "' holds " + value);
            }
        }
        return tensor.data();
    }

    private BadInputException damaged(String cause) {
        return new BadInputException(source + " is not a usable model: " + cause);
    }
}
