package org.perm2vec.internal.reproduce;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.decode.Decoders;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.Tensor;
import org.perm2vec.internal.request.DecoderRequest;
import org.perm2vec.internal.simulate.Interval;

/** Whether the bundled {@code gps} models tell permutations apart by their embeddings, and whether it helps them. */
final class EmbeddingSpread {
    private static final String TENSOR = "permutation_embeddings";
    private static final double EBN0 = 4;

    private EmbeddingSpread() {}

    static void run(Experiments experiments, Report report) throws IOException {
        report.heading("The embeddings of the bundled models");
        report.line(
                "The spread is the root mean square distance of the permutations' embeddings from their mean, over the mean's length.");
        report.line("The last two columns are -log10(BER) of top 1 at 4 dB.\n");
        report.line(
                "| model | samples | spread | as trained | with the mean for every permutation |\n|---|---|---|---|---|");
        for (String name : Paper.CODES) {
            Code code = Codes.named(name);
            for (BpSettings.Rule rule : List.of(BpSettings.Rule.BP, BpSettings.Rule.WBP)) {
                Optional<Model> model = experiments.gps(code, rule);
                if (model.isPresent()) {
                    row(experiments, report, DecoderRequest.of(code, Names.of(rule), "gps", 1, null), model.get());
                }
            }
        }
    }

    private static void row(Experiments experiments, Report report, DecoderRequest request, Model model)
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
                request.decoder(),
                model.samples() / 1e6,
                100 * spread,
                Report.minusLog(trained),
                Report.minusLog(constant)));
        ObjectNode node = report.embedding().put("code", code).put("decoder", request.decoder());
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
