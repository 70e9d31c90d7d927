package org.perm2vec.internal.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.decode.Configuration;
import org.perm2vec.internal.decode.Decoders;
import org.perm2vec.internal.decode.Hardware;
import org.perm2vec.internal.model.Inputs;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Options;

/** The hand-derived gradients against finite differences, and inference against DL4J. */
class NetworksTest {
    private static final Code CODE = Codes.named("bch:15,7");

    static TrainSettings settings(ModelKind kind, Ablation ablation, long samples, long listwise) {
        Choices choices = Choices.NONE
                .with(TrainOptions.MODEL, Names.of(kind))
                .with(Options.ITERATIONS, 3)
                .with(Options.SEED, 7L)
                .with(TrainOptions.SAMPLES, samples)
                .with(TrainOptions.LISTWISE, listwise)
                .with(TrainOptions.BATCH, 64)
                .with(TrainOptions.LEARNING_RATE, 1e-2)
                .with(TrainOptions.FINAL_RATE, 0.0)
                .with(TrainOptions.HIDDEN, kind == ModelKind.GPS ? null : List.of(13, 6))
                .with(TrainOptions.SHORTLIST, 12)
                .with(TrainOptions.INPUT_EMBEDDING, 6)
                .with(TrainOptions.EMBEDDING, 8)
                .with(TrainOptions.ABLATION, Names.of(ablation))
                .with(TrainOptions.PERMUTATIONS_PER_STEP, 5)
                .with(TrainOptions.WALKS, 50)
                .with(TrainOptions.WALK_LENGTH, 5)
                .with(TrainOptions.WINDOW, 3);
        return TrainSettings.of(Decoders.forLabels(new Configuration(CODE, choices, List.of())), choices);
    }

    static WordSource words() {
        return new ChannelWords(settings(ModelKind.COMPACT, Ablation.NONE, 1, 0), Hardware.cpu(1), EbN0Grid.at(1, 3));
    }

    private static Pipeline shaken(ModelKind kind, Ablation ablation, WordSource source) {
        Pipeline pipeline = new Pipeline(settings(kind, ablation, 64, 64), source);
        pipeline.initialise();
        Random random = new Random(1);
        for (Learner learner : pipeline.learners.values()) {
            float[] parameters = learner.parameters();
            for (int i = 0; i < parameters.length; i++) {
                parameters[i] = kind == ModelKind.WBP
                        ? 0.4f + 0.4f * random.nextFloat()
                        : parameters[i] + 0.1f * (float) random.nextGaussian();
            }
            learner.setParameters(parameters);
        }
        return pipeline;
    }

    @ParameterizedTest
    @CsvSource({
        "GPS,NONE,0",
        "GPS,NO_ATTENTION,0",
        "GPS,NO_SYNDROME,0",
        "COMPACT,NONE,2",
        "COMPACT,NONE,3",
        "WBP,NONE,0"
    })
    void gradientsMatchFiniteDifferences(ModelKind kind, Ablation ablation, int stageNumber) {
        try (WordSource source = words()) {
            Pipeline.Stage stage = shaken(kind, ablation, source).stages.get(stageNumber);
            stage.prepare().run();
            Examples batch = stage.batches().apply(new SplittableRandom(3));
            Learner learner = stage.learner();
            float[] parameters = learner.parameters();
            double here = loss(learner, batch, parameters);
            float[] gradient = Nd.floats(learner.network().getFlattenedGradients());
            int checked = 0;
            // One direction per slice of the parameters, so that no tensor hides behind a larger one.
            for (int from = 0; from < parameters.length; from += 48) {
                int to = Math.min(parameters.length, from + 48);
                double norm = Math.sqrt(IntStream.range(from, to)
                        .mapToDouble(i -> gradient[i] * gradient[i])
                        .sum());
                double step = Math.clamp(0.004 / (norm + 1e-9), 5e-4, 0.02);
                float[] up = parameters.clone();
                float[] down = parameters.clone();
                for (int i = from; i < to; i++) {
                    double direction = norm > 0 ? gradient[i] / norm : 0.1;
                    up[i] += (float) (step * direction);
                    down[i] -= (float) (step * direction);
                }
                double ahead = (loss(learner, batch, up) - here) / step * batch.rows();
                double behind = (here - loss(learner, batch, down)) / step * batch.rows();
                // A kink of the ReLU on one side spoils that side's difference alone.
                double measured = DoubleStream.of(ahead, behind, (ahead + behind) / 2)
                        .boxed()
                        .min(Comparator.comparingDouble(slope -> Math.abs(slope - norm)))
                        .orElseThrow();
                assertThat(measured).as("parameters %d to %d", from, to).isCloseTo(norm, within(0.05 * norm + 1e-3));
                checked += norm > 1e-3 ? 1 : 0;
            }
            assertThat(checked).isGreaterThan(parameters.length / 48 / 2);
        }
    }

    private static double loss(Learner learner, Examples batch, float[] parameters) {
        learner.setParameters(parameters);
        MultiLayerNetwork network = learner.network();
        network.setInput(batch.inputMatrix());
        network.setLabels(batch.labelMatrix());
        network.computeGradientAndScore();
        return network.score();
    }

    @ParameterizedTest
    @CsvSource({"GPS,NONE", "GPS,NO_Q", "GPS,CONCATENATION", "COMPACT,NONE"})
    void inferenceMatchesDl4j(ModelKind kind, Ablation ablation) {
        try (WordSource source = words()) {
            Pipeline pipeline = shaken(kind, ablation, source);
            Batch words = source.open(5);
            int group = CODE.permutations().count();
            Trials trials = Trials.shared(Trials.range(3), 3, Trials.range(group));
            Inputs inputs = new Inputs(CODE.h(), CODE.permutations(), kind == ModelKind.COMPACT);
            Examples batch = new Examples(3 * group, Inputs.count(CODE.h()) + (kind == ModelKind.GPS ? 1 : 0), 1);
            for (int i = 0; i < batch.rows(); i++) {
                batch.set(i, inputs, words.llr(), i / group * CODE.motherLength(), i % group, false);
            }
            float[] expected =
                    Nd.floats(pipeline.learners.get("layers").network().output(batch.inputMatrix()));
            float[] scores = new float[batch.rows()];
            try (Scorer scorer =
                    Kernels.fastest().open(CODE, pipeline.export().ranker(CODE).network(), 0)) {
                scorer.score(words, trials, scores);
            }
            assertThat(scores).containsExactly(expected, within(1e-4f));
        }
    }

    /** The table of logits against attention as the paper writes it, one permutation at a time. */
    @Test
    void embeddingIsThePapersAttention() {
        int n = CODE.motherLength();
        PermutationEmbedding embedding = new PermutationEmbedding(CODE, 6, 8, true);
        float[] parameters = new float[embedding.parameters()];
        Random random = new Random(2);
        for (int i = 0; i < parameters.length; i++) {
            parameters[i] = 0.6f * (float) random.nextGaussian();
        }
        int[] p = CODE.permutations().get(23);
        INDArray w = Nd.matrix(parameters, 0, n, 6).getRows(p).add(Nd.matrix(parameters, 6 * n, n, 6));
        INDArray[] projected = new INDArray[3];
        Arrays.setAll(projected, i -> w.mmul(Nd.matrix(parameters, 12 * n + 48 * i, 6, 8)));
        INDArray attention = Nd4j.nn()
                .softmax(
                        projected[0]
                                .mmul(projected[1].transpose())
                                .div(Math.sqrt(8))
                                .dup('c'),
                        1);
        assertThat(embedding.forward(parameters, new int[] {23}))
                .containsExactly(Nd.floats(attention.mmul(projected[2]).mean(0)), within(1e-4f));
    }
}
