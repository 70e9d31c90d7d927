package org.perm2vec.internal.reproduce;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.decode.Configuration;
import org.perm2vec.internal.decode.Decoders;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.Tensor;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.simulate.Interval;

/** Whether the bundled {@code gps} models tell permutations apart by their embeddings, and whether it helps them. */
final class EmbeddingSpread {
    private static final String TENSOR = "permutation_embeddings";
    private static final double EBN0 = 4;

    private EmbeddingSpread() {}

    static void run(Experiments experiments, Report report) throws IOException {
        report.heading("The embeddings of the bundled models");
        report.line("""
            This table asks whether the embeddings help the GPS models that come with perm2vec. The samples are those
            that a model was trained on, in millions. The spread is the root mean square distance of the permutations'
            embeddings from their mean, divided by the mean's length.

            The last two columns are -log10(BER) of top 1 at 4 dB. In the last one, every permutation is given the
            mean embedding.
            """);
        report.line(
                "| model | samples | spread | as trained | with the mean for every permutation |\n|---|---|---|---|---|");
        for (String name : Paper.CODES) {
            Code code = Codes.named(name);
            for (String rule : List.of("bp", "wbp")) {
                Optional<Model> model = experiments.gps(code, rule);
                if (model.isPresent()) {
                    row(experiments, report, Configuration.of(code, rule, "gps", 1), model.get());
                }
            }
        }
    }

    private static void row(Experiments experiments, Report report, Configuration request, Model model)
            throws IOException {
        Interval trained =
                experiments.point(Decoders.of(request.with(model)), EBN0).ber();
        Interval constant = experiments
                .point(Decoders.of(request.with(flattened(model))), EBN0)
                .ber();
        String code = request.code().name();
        double spread = spread(model);
        report.line(Text.format(
                "| %s gps+%s | %.0fM | %.2f%% | %s | %s |",
                code,
                request.choices().get(Options.DECODER),
                model.samples() / 1e6,
                100 * spread,
                Report.minusLog(trained),
                Report.minusLog(constant)));
        ObjectNode node = report.embedding()
                .put("code", code)
                .put("decoder", request.choices().get(Options.DECODER));
        node.put("samples", model.samples()).put("spread", spread);
        constant.addTo(trained.addTo(node, "ber"), "constant_ber");
    }

    /** The model with the mean embedding for every permutation. */
    static Model flattened(Model model) {
        Tensor embeddings = model.tensor(TENSOR);
        int count = embeddings.shape()[0];
        int width = embeddings.shape()[1];
        double[] sums = new double[width];
        float[] means = new float[count * width];
        for (int i = 0; i < means.length; i++) {
            sums[i % width] += embeddings.data()[i];
        }
        for (int i = 0; i < means.length; i++) {
            means[i] = (float) (sums[i % width] / count);
        }
        Map<String, Tensor> tensors = new HashMap<>(model.tensors());
        tensors.put(TENSOR, Tensor.matrix(count, width, means));
        return new Model(model.source(), model.metadata(), tensors);
    }

    static double spread(Model model) {
        float[] embeddings = model.tensor(TENSOR).data();
        float[] means = flattened(model).tensor(TENSOR).data();
        double distance = 0;
        double length = 0;
        for (int i = 0; i < means.length; i++) {
            distance += Math.pow(embeddings[i] - means[i], 2);
            length += Math.pow(means[i], 2);
        }
        return Math.sqrt(distance / length);
    }
}
